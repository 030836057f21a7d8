//! What was found about one claim.

use std::time::Duration;

use pdacert_certs::statement::{Claim, Verdict};
use pdacert_check::cli::Status;
use serde_json::{Value, json};

use super::unknown::{describe_fact, describe_obstacle, knowledge_json};
use super::{Context, Style};
use crate::cli::job::{Evidence, Obstacle};
use crate::cli::order::Subject;
use crate::engine::Knowledge;

/// Stands for the class where a limit left no room to compute it.
const NO_CLASS: &str = "class: not determined";

pub(in crate::cli) struct ClaimReport {
    pub name: String,
    expected: Option<Verdict>,
    pub spent: Duration,
    pub evidence: Option<Evidence>,
    /// Why the search found no proof. An earlier proof may stand in even so.
    pub obstacle: Option<Obstacle>,
    pub knowledge: Knowledge,
    pub class: Option<String>,
    /// No further task works on the claim.
    pub is_final: bool,
}

impl ClaimReport {
    pub fn new(claim: &Claim) -> Self {
        Self::named(&claim.name, claim.expected)
    }

    pub fn named(name: &str, expected: Option<Verdict>) -> Self {
        Self {
            name: name.to_owned(),
            expected,
            spent: Duration::ZERO,
            evidence: None,
            obstacle: None,
            knowledge: Knowledge::default(),
            class: None,
            is_final: false,
        }
    }

    pub(super) fn verdict(&self) -> Option<Verdict> {
        self.evidence.as_ref().map(|evidence| evidence.verdict)
    }

    pub(super) fn verdict_word(&self) -> String {
        self.verdict().map_or("unknown".into(), |verdict| verdict.to_string())
    }

    pub(super) fn is_false(&self) -> bool {
        self.verdict().zip(self.expected).is_some_and(|(found, expected)| found != expected)
    }

    pub(super) fn status(&self, style: Style) -> Status {
        let expected = self.expected.or(style.compares().then_some(Verdict::Equivalent));
        match self.verdict() {
            None => Status::Unknown,
            Some(found) if expected.is_some_and(|expected| expected != found) => Status::Failed,
            Some(_) => Status::Success,
        }
    }

    fn cause(&self, context: &Context) -> (&'static str, String) {
        describe_obstacle(self.obstacle.as_ref().unwrap_or(&Obstacle::Panic), self.knowledge, context)
    }

    /// The evidence for the verdict, or the reason for having none.
    pub(super) fn grounds(&self, context: &Context) -> String {
        let Some(evidence) = &self.evidence else { return self.cause(context).1 };
        let origin = match evidence.engine {
            None if context.style != Style::Folder => "; kept from the earlier certificate",
            Some(_) if evidence.is_shortest => "; the shortest",
            _ => "",
        };
        format!("{}{origin}", evidence.in_words)
    }

    /// What the search for an unsettled claim has learnt, in one line.
    pub(super) fn learnt(&self, subject: &Subject) -> Option<String> {
        let facts: Vec<String> = self.knowledge.facts().filter_map(|fact| describe_fact(fact, subject)).collect();
        (self.evidence.is_none() && !facts.is_empty()).then(|| format!("not certified: {}", facts.join("; ")))
    }

    /// The verdict and its grounds, and for `unknown` further lines.
    pub(super) fn text(&self, subject: &Subject, context: &Context) -> String {
        let alarm = match self.expected.filter(|_| self.is_false()) {
            Some(expected) if context.style.compares() => format!(", but {expected} was expected"),
            Some(_) => ", so the claim is FALSE".to_owned(),
            None => String::new(),
        };
        let details = [self.learnt(subject), self.class.clone()].into_iter().flatten();
        let details: String = details.map(|line| format!("    {line}\n")).collect();
        format!("{} ({}){alarm}\n{details}", self.verdict_word(), self.grounds(context))
    }

    pub(super) fn to_json(&self, context: &Context) -> Value {
        let mut json = json!({
            "name": self.name,
            "verdict": self.verdict_word(),
            "expected": self.expected.map(|verdict| verdict.to_string()),
            "seconds": self.spent.as_micros() as f64 / 1e6,
        });
        if let Some(evidence) = &self.evidence {
            json["proof"] = evidence.in_json.clone();
            json["engine"] = evidence.engine.into();
            json["kept"] = evidence.engine.is_none().into();
            if evidence.is_shortest {
                json["proof"]["shortest"] = true.into();
            }
        } else {
            let (code, reason) = self.cause(context);
            json["limit"] = code.into();
            json["reason"] = reason.into();
            json["class"] = self.class.as_deref().unwrap_or(NO_CLASS).into();
            json["not_certified"] = knowledge_json(self.knowledge);
        }
        json
    }
}
