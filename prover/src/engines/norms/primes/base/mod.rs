//! Finds the base: a pair for each equation of the decomposition, and pairs of ended words that are not alike.
//!
//! Alike words are recognised by their fingerprints, and proved equal only when the proof is written.

mod goals;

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

pub struct Search<'a, 'm> {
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

impl<'a, 'm> Search<'a, 'm> {
    pub fn new(grammar: &'a Grammar, factors: &'a Factors, pair_limit: usize, meter: &'a mut Meter<'m>) -> Self {
        let (pairs, equations, claim, index, by_tops, failed) = Default::default();
        let base = Base { pairs, equations, claim };
        Self { grammar, factors, meter, base, index, by_tops, failed, pair_limit, is_crowded: false }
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
        let (start, mut tried) = (self.base.pairs.len(), 0);
        while let Some(result) = root(self)? {
            let mut next = start;
            while next < self.base.pairs.len() && tried < self.pair_limit && self.matched(next as PairId)?.is_some() {
                (next, tried) = (next + 1, tried + 1);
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
        let (sides, mut replies) = (self.base.pairs[pair as usize].sides.clone(), [Vec::new(), Vec::new()]);
        for (side, replies) in replies.iter_mut().enumerate() {
            for attack in 0..self.grammar.about(sides[side][0]).rules.len() as MoveRef {
                let Some(reply) = self.reply(&sides[side], attack, &sides[1 - side])? else { return Ok(None) };
                replies.push(reply);
            }
        }
        self.base.pairs[pair as usize].replies = replies;
        Ok(Some(()))
    }

    fn reply(&mut self, attacker: &[Sym], attack: MoveRef, defender: &[Sym]) -> Metered<Option<Reply>> {
        let (grammar, top) = (self.grammar, self.grammar.about(attacker[0]));
        let (rule, moved) = (&top.rules[attack as usize], grammar.after(attacker, attack));
        let (mut path, mut reached) = (Vec::new(), defender.to_vec());
        let skips_to_attacker =
            || grammar.about(defender[0]).transient.is_some_and(|only| grammar.after(defender, only) == attacker);
        if top.transient == Some(attack) && (moved == defender || !skips_to_attacker()) {
            return Ok(self.exactly([moved, reached]).map(|hops| Reply { path, reply: None, hops }));
        }
        let (mut unnormed_skips, wanted) = (0, self.factors.fingerprint(&moved));
        let mut options = loop {
            let about = grammar.about(reached[0]);
            let replies = (0..).zip(&about.rules).filter(|(_, reply)| reply.label == rule.label);
            let options: Vec<(MoveRef, Word)> =
                replies.map(|(reply, _)| (reply, grammar.after(&reached, reply))).collect();
            self.meter.spend(4 + about.rules.len() / 4 + (1 + options.len()) * reached.len().max(moved.len()))?;
            if let Some(&(reply, _)) = options.iter().find(|option| option.1 == moved) {
                return Ok(Some(Reply { path, reply: Some(reply), hops: Vec::new() }));
            }
            let Some(only) = about.transient else { break options };
            unnormed_skips += usize::from(about.norm.is_none());
            if unnormed_skips > grammar.symbols.len() {
                return Ok(None);
            }
            path.push(only);
            reached = grammar.after(&reached, only);
        };
        options.sort_by_cached_key(|option| self.factors.fingerprint(&option.1) != wanted);
        for (reply, answer) in options {
            // Without transients all pairs are lockstep. With them, a silent move must lead straight to a pair.
            let is_direct = rule.is_silent && grammar.has_transients;
            let goal = [moved.clone(), answer];
            if let Some(hops) = if is_direct { self.exactly(goal) } else { self.equate(goal, 0)? } {
                return Ok(Some(Reply { path, reply: Some(reply), hops }));
            }
        }
        Ok(None)
    }

    fn add(&mut self, sides: [Word; 2], key: Option<Key>) -> PairId {
        let pair = self.base.pairs.len() as PairId;
        self.index.extend(key.clone().map(|key| (key, pair)));
        self.base.pairs.push(Pair { sides, replies: Default::default(), key });
        pair
    }
}
