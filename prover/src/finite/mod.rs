//! The engine for claims that reach finitely many terms: it lists them all, and refines a partition of them.

mod classes;
mod formula;
mod graph;
mod growth;
mod history;
mod refine;
mod refute;
mod space;
#[cfg(test)]
mod tests;

use pdacert_certs::proof::{Argument, Partition, Proof, Reason, Refutation, TermRef};

use self::formula::Formula;
use self::graph::{Lists, System};
use self::refine::Refiner;
use self::refute::Strategy;
use self::space::Space;
use crate::meter::{Halt, Meter, Metered};
use crate::refutation::named_terms;
use crate::settle::{Engine, Options, Question, Turn};

/// A space that costs more steps than this is left to the other engines: some 8 million terms.
const LARGEST_SPACE: u64 = 1 << 28;
/// A strategy of this many steps is preferred to any other refutation, since a reader can play against it.
const SMALL_STRATEGY: u64 = 1 << 16;
/// A strategy that costs more steps than this, and than its system allows, would fill the memory.
const LARGEST_STRATEGY: u64 = 1 << 26;

pub fn engines<'a>(question: Question<'a>, options: Options) -> Vec<Box<dyn Engine + 'a>> {
    vec![Box::new(Finite { question, may_refute: question.takes_any_refutation(options), stage: Stage::New })]
}

struct Finite<'a> {
    question: Question<'a>,
    may_refute: bool,
    stage: Stage<'a>,
}

enum Stage<'a> {
    New,
    Exploring(Box<Space<'a>>, (u32, u32)),
    /// With the allowance that was too small.
    Refuting(Box<Refined<'a>>, u64),
}

impl Engine for Finite<'_> {
    fn name(&self) -> &'static str {
        "finite"
    }

    /// Work that is about linear in the statement, or in a space that is complete, does not count against the turn.
    fn take_turn(&mut self, meter: &mut Meter) -> Metered<Turn> {
        let (Question { pda, left, right }, turn) = (self.question, meter.left_in_turn());
        meter.extend_turn();
        match std::mem::replace(&mut self.stage, Stage::New) {
            Stage::New if ((left.stack.len() + right.stack.len()) as u64) > turn => Ok(Turn::Pass),
            Stage::New => {
                let mut space = Space::new(pda);
                let claim = (space.add(left), space.add(right));
                self.explore(space, claim, turn, meter)
            }
            Stage::Exploring(space, claim) => self.explore(*space, claim, turn, meter),
            Stage::Refuting(refined, tried) if turn < 2 * tried && tried < LARGEST_STRATEGY => {
                self.stage = Stage::Refuting(refined, tried);
                Ok(Turn::Pass)
            }
            Stage::Refuting(_, tried) if tried >= LARGEST_STRATEGY => Ok(Turn::Resign),
            Stage::Refuting(refined, _) => self.refute(refined, turn, meter),
        }
    }
}

impl<'a> Finite<'a> {
    fn explore(&mut self, mut space: Space<'a>, claim: (u32, u32), turn: u64, meter: &mut Meter) -> Metered<Turn> {
        let turn_ends = space.steps.saturating_add(turn).min(LARGEST_SPACE);
        while !space.is_complete() && space.steps < turn_ends {
            meter.spend(1 + space.expand())?;
        }
        if !space.is_complete() {
            if space.steps >= LARGEST_SPACE || growth::is_endless(self.question.pda, space.templates()) {
                return Ok(Turn::Resign);
            }
            self.stage = Stage::Exploring(Box::new(space), claim);
            return Ok(Turn::Pass);
        }
        let system = System::new(std::mem::take(&mut space.moves));
        let nodes = (system.node(claim.0), system.node(claim.1));
        let mut refiner = Refiner::new(system.acyclic());
        refiner.run(system.acyclic(), Some(nodes), meter)?;
        let refined = Refined { space, system, refiner, claim };
        if refined.refiner.history.parted(nodes.0, nodes.1).is_none() {
            return Ok(Turn::Found(refined.partition()));
        } else if !self.may_refute {
            return Ok(Turn::Resign);
        }
        // A short strategy needs no classes, and so neither the rest of the refinement nor a list of all terms.
        match refined.strategy(None, SMALL_STRATEGY + refined.size() / 16, meter) {
            Err(Halt::TurnOver) => self.refute(Box::new(refined), turn, meter),
            result => result.map(Turn::Found),
        }
    }

    fn refute(&mut self, mut refined: Box<Refined<'a>>, turn: u64, meter: &mut Meter) -> Metered<Turn> {
        let (size, has_silent_moves) = (refined.size(), refined.system.has_silent_moves());
        let allowance = turn.max(16 * size + SMALL_STRATEGY);
        // On a large system, silent moves tend to make strategies huge.
        let formula_first = has_silent_moves && size > SMALL_STRATEGY / 4;
        for is_formula in [formula_first, !formula_first] {
            match if is_formula {
                refined.formula(4 * allowance, meter)
            } else {
                refined.over_classes(allowance, meter)
            } {
                Err(Halt::TurnOver) => {}
                result => return result.map(Turn::Found),
            }
        }
        self.stage = Stage::Refuting(refined, allowance);
        Ok(Turn::Pass)
    }
}

/// A complete space, refined until it is stable or the claim's sides are parted.
struct Refined<'a> {
    space: Space<'a>,
    system: System,
    refiner: Refiner,
    claim: (u32, u32),
}

impl Refined<'_> {
    fn size(&self) -> u64 {
        u64::from(self.system.moves.count()) + self.system.moves.items().len() as u64
    }

    fn partition(&self) -> Proof {
        let (terms, positions) = self.space.export(vec![true; self.system.moves.count() as usize]);
        let classes = renumbered(&classes::list(&self.system, &self.refiner.history.block_of), &positions);
        Proof { terms, argument: Argument::Partition(Partition { classes }) }
    }

    fn formula(&self, allowance: u64, meter: &mut Meter) -> Metered<Proof> {
        let nodes = (self.system.node(self.claim.0), self.system.node(self.claim.1));
        let modalities = Formula::build((self.system.acyclic(), &self.refiner), nodes, allowance, meter)?;
        let (terms, _) = self.space.export(vec![true; self.system.moves.count() as usize]);
        Ok(Proof { terms, argument: Argument::Formula(modalities) })
    }

    fn over_classes(&mut self, allowance: u64, meter: &mut Meter) -> Metered<Proof> {
        self.refiner.run(self.system.acyclic(), None, meter)?;
        self.strategy(Some(&classes::list(&self.system, &self.refiner.history.block_of)), allowance, meter)
    }

    fn strategy(&self, classes: Option<&Lists<u32>>, allowance: u64, meter: &mut Meter) -> Metered<Proof> {
        let mut pairs = Strategy::build((&self.system, &self.refiner.history, classes), self.claim, allowance, meter)?;
        let needs_classes = pairs.iter().any(|pair| matches!(pair.reason, Reason::Alike(_)));
        let mut is_wanted = vec![needs_classes; self.system.moves.count() as usize];
        pairs.iter_mut().flat_map(named_terms).for_each(|term| is_wanted[*term as usize] = true);
        let (terms, positions) = self.space.export(is_wanted);
        pairs.iter_mut().flat_map(named_terms).for_each(|term| *term = positions[*term as usize]);
        let classes = match classes {
            _ if !needs_classes => Vec::new(),
            Some(classes) => renumbered(classes, &positions),
            None => {
                let each_node_alone: Vec<u32> = (0..self.system.acyclic().count()).collect();
                renumbered(&classes::list(&self.system, &each_node_alone), &positions)
            }
        };
        Ok(Proof { terms, argument: Argument::Refutation(Refutation { pairs, classes, ..Refutation::default() }) })
    }
}

fn renumbered(classes: &Lists<u32>, positions: &[TermRef]) -> Vec<Vec<TermRef>> {
    (0..classes.count()).map(|class| classes[class].iter().map(|&state| positions[state as usize]).collect()).collect()
}
