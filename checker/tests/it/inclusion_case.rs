//! A model and a proof by inclusion in one text, so that a test can show the proof and forge it by changing a word.
//!
//! ```text
//! head V 1 | rule V a V(x0)     as in `script`
//! returning HEAD… | reading HEAD…
//! goal NAME RANK S <= T…        a goal, followed by its widenings and its rule:
//! unfold T | lemma NAME
//! weaken PREMISE | match PREMISE… | compose NAME ARGUMENT…
//! case PREMISE… / VALUE… / VALUE…    a case of Compose, and its instances
//! qed PREMISE PREMISE           forward and backward
//! ```
//!
//! `;` also ends a line. A PREMISE is a goal's name, or `-` for none. Terms and heads are as in `script`, without blanks.

use pdacert_certs::inclusion::{self, Goal, Inclusion, Premise, Rule, Widening};
use pdacert_certs::proof::{Argument, Head, Node, TermRef};
use pdacert_certs::{AnyProof, Statement, file, parse};
use pdacert_check::inclusion::{Fault, Rejection};
use pdacert_check::{Checker, Limits};

use crate::case::edit;
use crate::script;

/// A model, a line `---`, and the script of a proof of the model's first claim.
pub struct InclusionCase {
    pub statement: Statement,
    pub proof: Inclusion,
}

impl InclusionCase {
    pub fn new(text: &str) -> Self {
        let (model, script) = text.split_once("---").expect("a model and a script");
        let statement = parse(model).unwrap_or_else(|error| panic!("{}", error.render("model")));
        let lines: Vec<Vec<&str>> = script.split(['\n', ';']).map(|line| line.split_whitespace().collect()).collect();
        let names = lines.iter().filter(|line| line.first() == Some(&"goal")).map(|line| line[1]).collect();
        let mut builder = Builder { statement: &statement, names, tableau: String::new(), proof: Inclusion::default() };
        lines.iter().for_each(|line| builder.line(line));
        Self { proof: builder.proof, statement }
    }

    /// The bytes of the certificate, with correct hashes.
    pub fn certificate(&self) -> Vec<u8> {
        let proof = AnyProof::from(self.proof.clone());
        file::encode_any(&self.statement.to_string(), &[(&self.statement.claims[0].name, &proof)])
    }

    /// Goes through the bytes, as the command line does. Gives the evidence in words.
    pub fn check_within(&self, limits: Limits) -> Result<String, Rejection> {
        crate::second_checker::agrees(|| self.certificate());
        let certificate = file::decode_any(&self.certificate()).expect("the file is intact");
        let claim = &certificate.statement.claims[0];
        let AnyProof::Inclusion(proof) = &certificate.proofs[&claim.name] else { panic!("another kind of proof") };
        Ok(Checker::with_limits(&certificate.statement, limits)?.check_inclusion(claim, proof)?.to_string())
    }
}

struct Builder<'a> {
    statement: &'a Statement,
    names: Vec<&'a str>,
    /// The script of a tableau that has the same auxiliary heads and terms.
    tableau: String,
    proof: Inclusion,
}

impl Builder<'_> {
    /// Has `script` read one more line. Gives the term of the tableau's last pair.
    fn extend_tableau(&mut self, line: &str) -> Option<TermRef> {
        self.tableau += &format!("{line}\n");
        let proof = script::build(self.statement, &self.tableau);
        let Argument::Tableau(tableau) = proof.argument else { panic!("`{line}` is no line of a tableau") };
        self.proof.terms = proof.terms;
        self.proof.auxiliary = tableau.auxiliary;
        tableau.base.last().map(|pair| pair.left)
    }

    fn term(&mut self, word: &str) -> TermRef {
        self.extend_tableau(&format!("pair {word} #0")).expect("a pair")
    }

    fn terms(&mut self, words: &[&str]) -> Vec<TermRef> {
        words.iter().map(|word| self.term(word)).collect()
    }

    fn heads(&self, words: &[&str]) -> Vec<Head> {
        let head = |word| match script::build(self.statement, &format!("{}pair {word} #0", self.tableau)).terms.pop() {
            Some(Node::App(head, _)) => head,
            _ => panic!("`{word}` is no head"),
        };
        words.iter().map(head).collect()
    }

    fn goal(&self, name: &str) -> u32 {
        match name.strip_prefix('#') {
            Some(digits) => digits.parse().expect("a number"),
            None => self.names.iter().position(|&other| other == name).expect("the name of a goal") as u32,
        }
    }

    fn premises(&self, words: &[&str]) -> Vec<Premise> {
        words.iter().map(|&word| (word != "-").then(|| self.goal(word))).collect()
    }

    fn line(&mut self, words: &[&str]) {
        match words {
            [] => {}
            ["head" | "rule", ..] => _ = self.extend_tableau(&words.join(" ")),
            ["returning", heads @ ..] => self.proof.returning = self.heads(heads),
            ["reading", heads @ ..] => self.proof.reading = self.heads(heads),
            ["goal", _, rank, left, "<=", right @ ..] => {
                let rank = rank.parse().expect("a rank");
                let goal = Goal::new(self.term(left), self.terms(right), rank, Vec::new(), Rule::Weaken(None));
                self.proof.goals.push(goal);
            }
            ["qed", premises @ ..] => {
                [self.proof.forward, self.proof.backward] = self.premises(premises).try_into().expect("two premises");
            }
            _ => {
                let mut goal = self.proof.goals.pop().expect("a goal");
                self.justify(&mut goal, words);
                self.proof.goals.push(goal);
            }
        }
    }

    fn justify(&mut self, goal: &mut Goal, words: &[&str]) {
        match (words, &mut goal.rule) {
            (["unfold", term], _) => goal.widenings.push(Widening::Unfold(self.term(term))),
            (["lemma", name], _) => goal.widenings.push(Widening::Lemma(self.goal(name))),
            (["weaken", premise], rule) => *rule = Rule::Weaken(self.premises(&[premise])[0]),
            (["match", premises @ ..], rule) => *rule = Rule::Match(self.premises(premises)),
            (["compose", outer, arguments @ ..], rule) => {
                *rule = Rule::Compose { outer: self.goal(outer), arguments: self.terms(arguments), cases: Vec::new() };
            }
            (["case", rest @ ..], Rule::Compose { cases, .. }) => {
                let mut parts = rest.split(|&word| word == "/");
                let inner = self.premises(parts.next().unwrap_or_default());
                cases.push(inclusion::Case::new(parts.map(|values| self.terms(values)).collect(), inner));
            }
            _ => panic!("no line `{}`", words.join(" ")),
        }
    }
}

/// Asserts each row, and collects the checker's words for a snapshot.
#[derive(Default)]
pub struct InclusionTable {
    /// The text that the edits apply to.
    original: String,
    pub transcript: String,
}

impl InclusionTable {
    /// A valid proof. The following rows edit it.
    #[track_caller]
    pub fn valid(&mut self, title: &str, text: &str) -> &mut Self {
        self.original = text.to_owned();
        self.row(title, text, None)
    }

    /// A forgery written out in full. The following rows edit it.
    #[track_caller]
    pub fn forged(&mut self, title: &str, text: &str, fault: Fault) -> &mut Self {
        self.original = text.to_owned();
        self.row(title, text, Some(fault))
    }

    #[track_caller]
    pub fn accepts(&mut self, title: &str, old: &str, new: &str) -> &mut Self {
        self.row(title, &edit(&self.original, old, new), None)
    }

    #[track_caller]
    pub fn rejects(&mut self, title: &str, old: &str, new: &str, fault: Fault) -> &mut Self {
        self.row(title, &edit(&self.original, old, new), Some(fault))
    }

    #[track_caller]
    fn row(&mut self, title: &str, text: &str, fault: Option<Fault>) -> &mut Self {
        let result = InclusionCase::new(text).check_within(Limits::default());
        let words = result.clone().unwrap_or_else(|rejection| format!("rejected at {rejection}"));
        assert_eq!(result.err().map(|rejection| rejection.fault), fault, "{title}: {words}");
        self.transcript += &format!("{title}\n    {words}\n");
        self
    }
}
