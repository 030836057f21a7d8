//! The general search, for any automaton: lemmas for equivalence, and the bisimulation game against it.

mod conf_terms;
mod lemmas;
mod oracle;
mod portfolio;
mod profile;
mod refuter;
mod slices;
mod space;

use std::cell::OnceCell;
use std::rc::Rc;

use pdacert_certs::statement::Relation;

use self::oracle::Oracle;
use self::portfolio::Portfolio;
use self::profile::Profile;
use self::refuter::Refuter;
use crate::meter::{Meter, Metered};
use crate::settle::{Engine, Options, Question, Turn};

pub fn engines<'a>(question: Question<'a>, options: Options) -> Vec<Box<dyn Engine + 'a>> {
    let (pda, setting) = (question.pda, Setting::new(question, false));
    let rules = || pda.statement.rules.iter();
    // Where no stack grows, the state space is finite and small, and partition refinement is the better way.
    let can_grow = !pda.statement.constants.is_empty() || rules().any(|rule| rule.target.stack.len() > 1);
    let mut engines: Vec<Box<dyn Engine + 'a>> = Vec::new();
    if pda.statement.relation != Relation::Language && (can_grow || options.shortest) {
        engines.push(Box::new(Game { setting: setting.clone(), shortest: options.shortest, refuter: None }));
    }
    if can_grow {
        engines.push(Box::new(Portfolio::new(setting)));
        if rules().any(|rule| pda.is_silent(rule.label)) {
            engines.push(Box::new(Portfolio::new(Setting::new(question, true))));
        }
    }
    engines
}

/// A question with its profile, which is computed on first use and shared.
#[derive(Clone)]
struct Setting<'a> {
    question: Question<'a>,
    lockstep: bool,
    profile: Rc<OnceCell<Rc<Profile>>>,
}

impl<'a> Setting<'a> {
    fn new(question: Question<'a>, lockstep: bool) -> Self {
        Self { question, lockstep, profile: Rc::default() }
    }

    fn oracle(&self, meter: &mut Meter) -> Metered<Oracle<'a>> {
        let profile = match self.profile.get() {
            Some(profile) => Rc::clone(profile),
            None => Rc::new(Profile::new(self.question, self.lockstep, meter)?),
        };
        Ok(Oracle::new(self.question.pda, Rc::clone(self.profile.get_or_init(|| profile))))
    }
}

struct Game<'a> {
    setting: Setting<'a>,
    shortest: bool,
    refuter: Option<Refuter<'a>>,
}

impl Engine for Game<'_> {
    fn name(&self) -> &'static str {
        "game"
    }

    fn take_turn(&mut self, meter: &mut Meter) -> Metered<Turn> {
        let refuter = match &mut self.refuter {
            Some(refuter) => refuter,
            none => none.insert(Refuter::new(self.setting.oracle(meter)?, self.setting.question, self.shortest)),
        };
        Ok(refuter.search(meter)?.map_or(Turn::Resign, Turn::Found))
    }
}
