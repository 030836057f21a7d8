//! What is left of a language after a word: a deterministic, infinite automaton, built on demand.

use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use foldhash::HashMap;
use foldhash::fast::FixedState;

use super::closure::Closure;
use super::lengths::{Length, Lengths, NEVER};
use super::stacks::{FLOOR, Set, Stacks};
use super::steps::Steps;
use super::tuning::OUTLINED_PARTS;
use crate::engine::meter::{Meter, Metered};
use crate::pda::{Config, State, Symbol, TopId};

/// The configurations that a word leads to, and from which some word is accepted.
pub type Residual = u32;
const EMPTY: Residual = 0;

/// The two sides after the same word.
pub type Pair = [Residual; 2];

/// One set of stacks per state, by ascending state.
type Configs = Rc<[(State, Set)]>;

struct Entry {
    configs: Configs,
    shortest: Length,
    /// By ascending letter, without those that lead to the empty language.
    successors: Option<Rc<[(u32, Residual)]>>,
}

pub struct Residuals<'a> {
    steps: Steps<'a>,
    stacks: Stacks,
    lengths: Lengths<'a>,
    closure: Closure,
    entries: Vec<Entry>,
    numbers: HashMap<Configs, Residual>,
}

impl<'a> Residuals<'a> {
    /// `tops` are all that can be reached.
    pub fn new(steps: Steps<'a>, tops: Vec<TopId>) -> Self {
        let lengths = Lengths::new(steps, tops);
        let entries = vec![Entry { configs: Rc::default(), shortest: NEVER, successors: None }];
        let numbers = HashMap::from_iter([(Rc::default(), EMPTY)]);
        Self { steps, stacks: Stacks::default(), lengths, closure: Closure::default(), entries, numbers }
    }

    pub fn start(&mut self, config: &Config, meter: &mut Meter) -> Metered<Residual> {
        self.lengths.prepare(self.steps, meter)?;
        meter.spend(config.stack.len())?;
        let set = self.stacks.push(&config.stack, FLOOR);
        self.intern(vec![(config.state, set)], meter)
    }

    /// The length of the shortest word.
    pub fn shortest(&self, residual: Residual) -> Length {
        self.entries[residual as usize].shortest
    }

    /// Equal for residuals that look alike down to this depth of their first stacks.
    pub fn outline(&self, pair: Pair, depth: usize) -> u64 {
        let mut hasher = FixedState::default().build_hasher();
        for residual in pair {
            for &(state, set) in self.entries[residual as usize].configs.iter().take(OUTLINED_PARTS) {
                state.hash(&mut hasher);
                for top in self.stacks.edges(set).iter().take(OUTLINED_PARTS) {
                    let stack = std::iter::successors(Some(top), |&&(_, below)| self.stacks.edges(below).first());
                    stack.take(depth).for_each(|(symbol, _)| symbol.hash(&mut hasher));
                }
            }
            State::MAX.hash(&mut hasher);
        }
        hasher.finish()
    }

    /// The symbols near the top of the first stack of each state, on both sides.
    pub fn upper_symbols(&self, pair: Pair) -> impl Iterator<Item = Symbol> {
        let configs = pair.into_iter().flat_map(|side| self.entries[side as usize].configs.iter().take(OUTLINED_PARTS));
        configs.flat_map(|&(_, set)| {
            let stack =
                std::iter::successors(self.stacks.edges(set).first(), |&&(_, below)| self.stacks.edges(below).first());
            stack.take(OUTLINED_PARTS).map(|&(symbol, _)| symbol)
        })
    }

    /// Each letter that either side can go on with, ascending, and where it leads.
    pub fn moves(&mut self, [left, right]: Pair, meter: &mut Meter) -> Metered<Vec<(u32, Pair)>> {
        let left = self.successors(left, meter)?;
        let right = self.successors(right, meter)?;
        meter.spend(2 + left.len() + right.len())?;
        let mut moves: Vec<(u32, Pair)> = left.iter().map(|&(letter, next)| (letter, [next, EMPTY])).collect();
        for &(letter, next) in right.iter() {
            match left.binary_search_by_key(&letter, |&(letter, _)| letter) {
                Ok(position) => moves[position].1[1] = next,
                Err(_) => moves.push((letter, [EMPTY, next])),
            }
        }
        moves.sort_unstable();
        Ok(moves)
    }

    /// Where one letter leads.
    pub fn after(&mut self, mut pair: Pair, letter: u32, meter: &mut Meter) -> Metered<Pair> {
        meter.spend(2)?;
        for side in &mut pair {
            let successors = self.successors(*side, meter)?;
            let found = successors.binary_search_by_key(&letter, |&(letter, _)| letter);
            *side = found.map_or(EMPTY, |position| successors[position].1);
        }
        Ok(pair)
    }

    /// Whether a word has been taken for none because it is too long.
    pub fn has_gaps(&self) -> bool {
        self.lengths.has_gaps
    }

    /// The first of the shortest words of a residual that is not empty.
    pub fn shortest_word(&mut self, mut residual: Residual, meter: &mut Meter) -> Metered<Vec<u32>> {
        let mut word = Vec::new();
        while self.shortest(residual) > 0 {
            let successors = self.successors(residual, meter)?;
            let Some(&(letter, next)) = successors.iter().min_by_key(|&&(_, next)| self.shortest(next)) else { break };
            word.push(letter);
            residual = next;
        }
        Ok(word)
    }

    fn successors(&mut self, residual: Residual, meter: &mut Meter) -> Metered<Rc<[(u32, Residual)]>> {
        let entry = &self.entries[residual as usize];
        if let Some(successors) = &entry.successors {
            return Ok(Rc::clone(successors));
        }
        let mut targets = Vec::new();
        for (top, below) in self.closure.readers(self.steps, &mut self.stacks, &entry.configs, meter)? {
            for (letter, rule) in self.steps.reading(top) {
                let pushed = self.steps.pda.pushed(rule);
                meter.spend(2 + 2 * pushed.len())?;
                targets.push((letter, (rule.state, self.stacks.push(pushed, below))));
            }
        }
        targets.sort_unstable();
        targets.dedup();
        let mut successors = Vec::new();
        for targets in targets.chunk_by(|a, b| a.0 == b.0) {
            let next = self.intern(targets.iter().map(|&(_, config)| config).collect(), meter)?;
            successors.extend((next != EMPTY).then_some((targets[0].0, next)));
        }
        Ok(Rc::clone(self.entries[residual as usize].successors.insert(successors.into())))
    }

    /// The configurations must be sorted.
    fn intern(&mut self, configs: Vec<(State, Set)>, meter: &mut Meter) -> Metered<Residual> {
        let mut live = Vec::new();
        let mut shortest = NEVER;
        for configs in configs.chunk_by(|a, b| a.0 == b.0) {
            let mut sets = Vec::new();
            for &config in configs {
                let length = self.lengths.of(self.steps, &self.stacks, config, meter)?;
                shortest = shortest.min(length);
                sets.extend((length != NEVER).then_some(config.1));
            }
            if !sets.is_empty() {
                live.push((configs[0].0, self.stacks.union(&sets, meter)?));
            }
        }
        meter.spend(8)?;
        Ok(*self.numbers.entry(live.into()).or_insert_with_key(|configs| {
            self.entries.push(Entry { configs: Rc::clone(configs), shortest, successors: None });
            self.entries.len() as Residual - 1
        }))
    }
}
