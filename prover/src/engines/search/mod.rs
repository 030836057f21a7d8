//! The general search, for any automaton: lemmas for equivalence, and the bisimulation game against it.

mod conf_terms;
mod game;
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
use self::space::Conf;
use crate::engine::meter::{Halt, Meter, Metered};
use crate::engine::{Engine, Options, Question};

/// The least that the search spends on each symbol of a claim. It starts with the first turn that is this long.
const STEPS_PER_SYMBOL: u64 = 8;

pub fn engines<'a>(question: Question<'a>, options: Options) -> Vec<Box<dyn Engine + 'a>> {
    let (pda, setting) = (question.pda, Setting::new(question, false));
    let rules = || pda.statement.rules.iter();
    // Where no stack grows, the state space is finite and small, and partition refinement is the better way.
    let can_grow = !pda.statement.constants.is_empty() || rules().any(|rule| rule.target.stack.len() > 1);
    let mut engines: Vec<Box<dyn Engine + 'a>> = Vec::new();
    // Automata that are not bisimilar may still accept the same words.
    let may_refute = pda.statement.relation != Relation::Language;
    if may_refute && (can_grow || options.shortest) {
        engines.push(Box::new(Refuter::new(setting.clone(), options.shortest)));
    }
    if can_grow {
        engines.push(Box::new(Portfolio::new(setting, question.takes_any_refutation(options))));
        if rules().any(|rule| pda.is_silent(rule.label)) {
            engines.push(Box::new(Portfolio::new(Setting::new(question, true), false)));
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

    /// A new oracle, with the sides of the claim in its space.
    fn prepare(&self, meter: &mut Meter) -> Metered<(Oracle<'a>, [Conf; 2])> {
        let sides = [self.question.left, self.question.right];
        if meter.left_in_turn() < STEPS_PER_SYMBOL * (sides[0].stack.len() + sides[1].stack.len()) as u64 {
            return Err(Halt::TurnOver);
        }
        let profile = match self.profile.get() {
            Some(profile) => Rc::clone(profile),
            None => Rc::new(Profile::new(self.question, self.lockstep, meter)?),
        };
        let mut oracle = Oracle::new(self.question.pda, Rc::clone(self.profile.get_or_init(|| profile)));
        let claim = sides.map(|side| oracle.space.load(side));
        Ok((oracle, claim))
    }
}
