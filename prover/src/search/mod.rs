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

use self::game::Tactic;
use self::oracle::Oracle;
use self::portfolio::Portfolio;
use self::profile::Profile;
use self::refuter::Refuter;
use self::space::Conf;
use crate::meter::{Meter, Metered};
use crate::settle::{Engine, Options, Question};

pub fn engines<'a>(question: Question<'a>, options: Options) -> Vec<Box<dyn Engine + 'a>> {
    let (pda, setting) = (question.pda, Setting::new(question, false));
    let rules = || pda.statement.rules.iter();
    // Where no stack grows, the state space is finite and small, and partition refinement is the better way.
    let can_grow = !pda.statement.constants.is_empty() || rules().any(|rule| rule.target.stack.len() > 1);
    let mut engines: Vec<Box<dyn Engine + 'a>> = Vec::new();
    // Automata that are not bisimilar may still accept the same words.
    let may_refute = pda.statement.relation != Relation::Language;
    let tactics: &[Tactic] = match (may_refute, options.shortest, can_grow) {
        (true, true, _) => &[Tactic::Rounds(1)],
        (true, false, true) => &[Tactic::Levels(1), Tactic::Window { rounds: 1, symbols: 1 }],
        _ => &[],
    };
    for &tactic in tactics {
        engines.push(Box::new(Refuter::new(setting.clone(), tactic)));
    }
    if can_grow {
        engines.push(Box::new(Portfolio::new(setting, may_refute && !options.shortest)));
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
        meter.spend(sides[0].stack.len() + sides[1].stack.len())?;
        let profile = match self.profile.get() {
            Some(profile) => Rc::clone(profile),
            None => Rc::new(Profile::new(self.question, self.lockstep, meter)?),
        };
        let mut oracle = Oracle::new(self.question.pda, Rc::clone(self.profile.get_or_init(|| profile)));
        let claim = sides.map(|side| oracle.space.load(side));
        Ok((oracle, claim))
    }
}
