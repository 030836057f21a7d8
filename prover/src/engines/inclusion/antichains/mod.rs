//! Decides whether two finite automata accept the same words, without the subset construction.

mod automaton;
mod cover;
mod pairs;
mod simulation;
mod write;

use pdacert_certs::proof::{Argument, Proof};

use self::automaton::Exploration;
use self::pairs::Pairs;
use super::Share;
use crate::engine::meter::{Meter, Metered};
use crate::engine::{Engine, Question, Turn};

pub(super) struct Antichains<'a> {
    question: Question<'a>,
    share: Share,
    exploration: Option<Exploration<'a>>,
    pairs: Option<Pairs>,
}

impl<'a> Antichains<'a> {
    pub fn new(question: Question<'a>, share: Share) -> Self {
        Self { question, share, exploration: None, pairs: None }
    }
}

impl Engine for Antichains<'_> {
    fn name(&self) -> &'static str {
        "antichains"
    }

    fn weight(&self) -> u64 {
        self.share.weight
    }

    fn take_turn(&mut self, meter: &mut Meter) -> Metered<Turn> {
        if meter.round() < self.share.first_round {
            return Ok(Turn::Pass);
        }
        let pairs = match &mut self.pairs {
            Some(pairs) => pairs,
            None => {
                let exploration = match &mut self.exploration {
                    Some(exploration) => exploration,
                    None => self.exploration.insert(Exploration::new(self.question, meter)?),
                };
                let Some(automaton) = exploration.run(meter)? else { return Ok(Turn::Resign) };
                self.exploration = None;
                self.pairs.insert(Pairs::new(automaton))
            }
        };
        if let Some(word) = pairs.run(meter)? {
            return Ok(Turn::Found(Proof { terms: Vec::new(), argument: Argument::Word(word) }));
        }
        meter.extend_turn();
        let Some(pairs) = self.pairs.take() else { return Ok(Turn::Resign) };
        let proof = write::write(pairs, meter)?;
        Ok(meter.hand_in(proof))
    }
}
