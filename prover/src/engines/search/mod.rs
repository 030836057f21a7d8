//! The general search, for any automaton: lemmas for equivalence, and the bisimulation game against it.

mod attempts;
mod confs;
mod endings;
mod export;
mod game;
mod grammar;
mod lemmas;
mod oracle;
mod profile;
mod refuter;
mod terms;
mod tuning;

use std::cell::OnceCell;
use std::rc::Rc;

use pdacert_certs::statement::Relation;

use self::attempts::LemmaEngine;
use self::grammar::Grammar;
use self::oracle::Oracle;
use self::profile::Profile;
use self::refuter::Refuter;
use self::terms::Term;
use self::tuning::STEPS_PER_SYMBOL;
use crate::engine::meter::{Halt, Meter, Metered};
use crate::engine::{Engine, Options, Question};

/// The engines of this folder that can serve for a question.
pub fn engines<'a>(question: Question<'a>, options: Options) -> Vec<Box<dyn Engine + 'a>> {
    let pda = question.pda;
    let setting = Setting::new(question, false);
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
        engines.push(Box::new(LemmaEngine::new(setting.clone(), question.takes_any_refutation(options))));
        engines.push(Box::new(LemmaEngine::in_lockstep(setting)));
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

    /// A new oracle, with the sides of the claim as terms.
    fn prepare(&self, meter: &mut Meter) -> Metered<(Oracle<'a>, [Term; 2])> {
        let sides = [self.question.left, self.question.right];
        let symbols = sides[0].stack.len() + sides[1].stack.len();
        if meter.left_in_turn() < STEPS_PER_SYMBOL * symbols as u64 + self.question.pda.statement.rules.len() as u64 {
            return Err(Halt::TurnOver);
        }
        let profile = match self.profile.get() {
            Some(profile) => Rc::clone(profile),
            // This takes about as long as compiling did, so it may outlast the turn.
            None => {
                let profile = meter.within(u64::MAX, |meter| Profile::new(self.question, self.lockstep, meter))?;
                Rc::new(profile.ok_or(Halt::TurnOver)?)
            }
        };
        let mut grammar = Grammar::new(self.question.pda, Rc::clone(self.profile.get_or_init(|| profile)));
        let claim = [grammar.closed_term(sides[0], meter)?, grammar.closed_term(sides[1], meter)?];
        Ok((Oracle::new(grammar), claim))
    }
}
