//! Finds the base: a pair for each equation of the decomposition, and pairs of ended words that are not alike.
//!
//! Alike words are recognised by their fingerprints, and proved equal only when the proof is written.

use foldhash::{HashMap, HashSet};
use pdacert_certs::proof::MoveRef;

use super::factors::Factors;
use super::fingerprint::Fingerprint;
use super::grammar::{Grammar, Sym, VARIABLE, Word};
use crate::meter::{Meter, Metered};

/// How often a goal is reduced to the tails of a pair with the same tops, before it joins the base itself.
const REDUCTIONS: u32 = 4;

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
    Alike([Fingerprint; 2]),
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
        let Some(claim) = self.closed(|search| search.equate(search.grammar.claim.clone(), 0))? else {
            return Ok(Err(Failure::Claim));
        };
        self.base.claim = claim;
        let mut failed = Vec::new();
        for (pair, symbol) in (0..).zip(defined) {
            if self.closed(|search| search.matched(pair))?.is_none() {
                failed.push(symbol);
            }
        }
        Ok(if failed.is_empty() { Ok(()) } else { Err(Failure::Equations(failed)) })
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

    /// Hops from one word to the other that cite at most one pair, and nothing else.
    fn exactly(&mut self, mut goal: [Word; 2]) -> Option<Vec<Hop>> {
        if goal[0] == goal[1] {
            return Some(Vec::new());
        }
        let is_flipped = goal[0] > goal[1];
        goal.sort();
        let key = Key::Exact(goal.clone());
        if self.is_hopeless(&goal) || self.failed.contains(&key) {
            return None;
        }
        let pair = self.find(&key).unwrap_or_else(|| self.add(goal, Some(key)));
        Some(vec![Hop { prefix: Word::new(), pair, is_flipped }])
    }

    /// Hops from one ended word to the other, unless they are known to differ. New pairs are left to be matched.
    fn equate(&mut self, mut goal: [Word; 2], reductions: u32) -> Metered<Option<Vec<Hop>>> {
        let mut steps = 4 + goal[0].len() + goal[1].len();
        self.meter.spend(steps)?;
        if self.are_alike(&goal) || self.is_hopeless(&goal) {
            return Ok(self.are_alike(&goal).then(Vec::new));
        }
        let prefix = self.factors.strip(&mut goal, &mut steps);
        self.meter.spend(steps)?;
        let [Some(before), Some(after)] = goal.each_mut().map(|side| self.open(side)) else { return Ok(None) };
        let Some(between) = self.equate_opened(goal, reductions)? else { return Ok(None) };
        let hops: Vec<Hop> = before.into_iter().chain(between).chain(backwards(after)).collect();
        self.meter.spend(hops.len() * prefix.len())?;
        Ok(Some(below(&prefix, hops).collect()))
    }

    /// Rewrites the word until its top is a prime, or unnormed and not transient. None if it diverges.
    fn open(&self, word: &mut Word) -> Option<Vec<Hop>> {
        let mut hops = Vec::new();
        word.reverse();
        while let Some(&top) = word.last()
            && let Some(&pair) = self.base.equations.get(&top)
        {
            word.pop();
            word.extend(self.base.pairs[pair as usize].sides[1].iter().rev().filter(|&&part| part != VARIABLE));
            hops.extend(self.grammar.about(top).norm.is_none().then(|| Hop {
                prefix: Word::new(),
                pair,
                is_flipped: false,
            }));
            if hops.len() > self.grammar.symbols.len() {
                return None;
            }
        }
        word.reverse();
        Some(hops)
    }

    fn equate_opened(&mut self, mut goal: [Word; 2], reductions: u32) -> Metered<Option<Vec<Hop>>> {
        let (is_flipped, key) = {
            let order = |word: &Word| (word[0], self.factors.fingerprint(word));
            let is_flipped = order(&goal[0]) > order(&goal[1]);
            goal.rotate_left(usize::from(is_flipped));
            (is_flipped, Key::Alike(goal.each_ref().map(|side| self.factors.fingerprint(side))))
        };
        let tops = [goal[0][0], goal[1][0]];
        if self.grammar.about(tops[0]).labels != self.grammar.about(tops[1]).labels || self.failed.contains(&key) {
            return Ok(None);
        }
        let hop = |pair| vec![Hop { prefix: Word::new(), pair, is_flipped: false }];
        let hops = if self.are_alike(&goal) {
            Vec::new()
        } else if let Some(pair) = self.find(&key) {
            hop(pair)
        } else if let Some(hops) = self.reduce(&goal, reductions)? {
            hops
        } else {
            let pair = self.add(goal, Some(key));
            self.by_tops.insert(tops, pair);
            hop(pair)
        };
        Ok(Some(if is_flipped { backwards(hops).collect() } else { hops }))
    }

    /// `P a = Q b` follows from a pair `P c = Q d`, if `a = c` and `d = b`.
    fn reduce(&mut self, goal: &[Word; 2], reductions: u32) -> Metered<Option<Vec<Hop>>> {
        let tops = [goal[0][0], goal[1][0]];
        let Some(&pair) = self.by_tops.get(&tops).filter(|_| reductions < REDUCTIONS) else { return Ok(None) };
        let Some(known) = self.base.pairs.get(pair as usize).map(|pair| pair.sides.clone()) else { return Ok(None) };
        let size = |sides: &[Word; 2]| &self.grammar.norm(&sides[0]) + &self.grammar.norm(&sides[1]);
        // A smaller goal that came of a reduction makes the better pair.
        if [known[0][0], known[1][0]] != tops || (reductions > 0 && size(goal) < size(&known)) {
            return Ok(None);
        }
        let (start, mut hops) = (self.base.pairs.len(), Vec::new());
        for (side, [from, to]) in [[&goal[0], &known[0]], [&known[1], &goal[1]]].into_iter().enumerate() {
            let Some(tails) = self.equate([from[1..].to_vec(), to[1..].to_vec()], reductions + 1)? else {
                self.base.pairs.truncate(start);
                return Ok(None);
            };
            hops.extend(below(&from[..1], tails));
            hops.extend((side == 0).then(|| Hop { prefix: Word::new(), pair, is_flipped: false }));
        }
        Ok(Some(hops))
    }

    fn are_alike(&self, goal: &[Word; 2]) -> bool {
        self.factors.fingerprint(&goal[0]) == self.factors.fingerprint(&goal[1])
    }

    /// Above a variable, the decomposition has the last word.
    fn is_hopeless(&self, goal: &[Word; 2]) -> bool {
        goal.iter().any(|side| side.last() == Some(&VARIABLE)) && !self.are_alike(goal)
    }

    fn find(&self, key: &Key) -> Option<PairId> {
        let holds =
            |pair: &PairId| self.base.pairs.get(*pair as usize).is_some_and(|pair| pair.key.as_ref() == Some(key));
        self.index.get(key).copied().filter(holds)
    }

    fn add(&mut self, sides: [Word; 2], key: Option<Key>) -> PairId {
        let pair = self.base.pairs.len() as PairId;
        self.index.extend(key.clone().map(|key| (key, pair)));
        self.base.pairs.push(Pair { sides, replies: Default::default(), key });
        pair
    }
}

fn backwards(hops: Vec<Hop>) -> impl Iterator<Item = Hop> {
    hops.into_iter().rev().map(|hop| Hop { is_flipped: !hop.is_flipped, ..hop })
}

fn below(prefix: &[Sym], hops: Vec<Hop>) -> impl Iterator<Item = Hop> {
    hops.into_iter().map(move |hop| Hop { prefix: [prefix, &hop.prefix].concat(), ..hop })
}
