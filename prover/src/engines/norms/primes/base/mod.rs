//! Finds the base: a pair for each equation of the decomposition, and pairs of ended words that are not alike.
//!
//! Alike words are recognised by their fingerprints, and proved equal only when the proof is written.

mod goals;
mod replies;

use foldhash::{HashMap, HashSet};
use pdacert_certs::proof::MoveRef;

use super::factors::Factors;
use super::fingerprint::Fingerprint;
use super::grammar::{Grammar, Sym, VARIABLE, Word};
use crate::collections::length::Length;
use crate::engine::meter::{Meter, Metered};

/// A position in [`Base::pairs`].
pub type PairId = u32;

/// One use of a pair, below a prefix. A list of hops leads from one word to another, with alike words in between.
#[derive(Clone)]
pub struct Hop {
    pub prefix: Word,
    pub pair: PairId,
    pub is_flipped: bool,
}

/// Defender skips along `path`, then makes the move `reply` or stays, and `hops` equate the two outcomes.
pub struct Reply {
    pub path: Vec<MoveRef>,
    pub reply: Option<MoveRef>,
    pub hops: Vec<Hop>,
}

pub struct Pair {
    pub sides: [Word; 2],
    /// For each move of each side.
    pub replies: [Vec<Reply>; 2],
    key: Option<Key>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    Alike([(Fingerprint, Length); 2]),
    Exact([Word; 2]),
}

#[derive(Default)]
pub struct Base {
    pub pairs: Vec<Pair>,
    /// The pair `x = parts` of each symbol that has parts or is transient.
    pub equations: HashMap<Sym, PairId>,
    pub claim: Vec<Hop>,
}

pub enum Failure {
    Claim,
    /// The equations of these symbols have no Match.
    Equations(Vec<Sym>),
}

pub struct BaseSearch<'a, 'm> {
    grammar: &'a Grammar,
    factors: &'a Factors,
    meter: &'a mut Meter<'m>,
    base: Base,
    /// An entry counts only while its pair is in the base.
    index: HashMap<Key, PairId>,
    by_tops: HashMap<[Sym; 2], PairId>,
    failed: HashSet<Key>,
    /// The most pairs that are tried for one equation or for the claim.
    pair_limit: usize,
    /// Whether that limit was met.
    pub is_crowded: bool,
}

impl<'a, 'm> BaseSearch<'a, 'm> {
    pub fn new(grammar: &'a Grammar, factors: &'a Factors, pair_limit: usize, meter: &'a mut Meter<'m>) -> Self {
        Self {
            grammar,
            factors,
            meter,
            base: Base::default(),
            index: HashMap::default(),
            by_tops: HashMap::default(),
            failed: HashSet::default(),
            pair_limit,
            is_crowded: false,
        }
    }

    pub fn into_base(self) -> Base {
        self.base
    }

    pub fn run(&mut self) -> Metered<Result<(), Failure>> {
        let mut defined = Vec::new();
        for (symbol, about) in (0..).zip(&self.grammar.symbols) {
            let word = if about.norm.is_some() { vec![symbol, VARIABLE] } else { vec![symbol] };
            let equal = match (about.transient, &self.factors.of(symbol).parts) {
                (Some(only), _) => self.grammar.after(&word, only),
                (None, Some(parts)) => [parts, &[VARIABLE][..]].concat(),
                (None, None) => continue,
            };
            let pair = self.add([word, equal], None);
            self.base.equations.insert(symbol, pair);
            defined.push(symbol);
        }
        let mut failed = Vec::new();
        for (pair, symbol) in (0..).zip(defined) {
            if self.closed(|search| search.matched(pair))?.is_none() {
                failed.push(symbol);
            }
        }
        if !failed.is_empty() {
            return Ok(Err(Failure::Equations(failed)));
        }
        // The claim comes last, since a false equation can turn a true goal into a false one.
        let Some(claim) = self.closed(|search| search.equate(search.grammar.claim.clone(), 0))? else {
            return Ok(Err(Failure::Claim));
        };
        self.base.claim = claim;
        Ok(Ok(()))
    }

    /// Runs `root` and matches all pairs that it calls for. If one has no Match, tries again without that one.
    fn closed<T>(&mut self, root: impl Fn(&mut Self) -> Metered<Option<T>>) -> Metered<Option<T>> {
        let start = self.base.pairs.len();
        let mut tried = 0;
        while let Some(result) = root(self)? {
            let mut next = start;
            while next < self.base.pairs.len() && tried < self.pair_limit && self.matched(next as PairId)?.is_some() {
                next += 1;
                tried += 1;
            }
            if next == self.base.pairs.len() {
                return Ok(Some(result));
            }
            if tried >= self.pair_limit {
                self.is_crowded = true;
                break;
            }
            self.failed.extend(self.base.pairs[next].key.take());
            self.base.pairs.truncate(start);
        }
        self.base.pairs.truncate(start);
        Ok(None)
    }

    fn matched(&mut self, pair: PairId) -> Metered<Option<()>> {
        let sides = self.base.pairs[pair as usize].sides.clone();
        let mut replies = [Vec::new(), Vec::new()];
        for (side, replies) in replies.iter_mut().enumerate() {
            for attack in 0..self.grammar.about(sides[side][0]).rules.len() as MoveRef {
                let Some(reply) = self.reply(&sides[side], attack, &sides[1 - side])? else { return Ok(None) };
                replies.push(reply);
            }
        }
        self.base.pairs[pair as usize].replies = replies;
        Ok(Some(()))
    }

    fn add(&mut self, sides: [Word; 2], key: Option<Key>) -> PairId {
        let pair = self.base.pairs.len() as PairId;
        self.index.extend(key.clone().map(|key| (key, pair)));
        self.base.pairs.push(Pair { sides, replies: Default::default(), key });
        pair
    }
}
