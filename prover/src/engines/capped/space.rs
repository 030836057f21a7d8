//! The configurations up to a height, their moves, and where Defender can silently go.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use crate::engine::meter::{Meter, Metered};
use crate::pda::{Config, Label, Pda, State, Symbol};

/// A position in [`Space::configs`].
pub(super) type Place = u32;

/// Decides what becomes of a stack that is too high: the doubt goes against the player who is meant to win.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Aim {
    /// It stays whole, and counts as equal only to itself.
    Prove,
    /// It is cut, and stands for all stacks that begin so. With nothing left, it is a bare `any`.
    Refute,
}

/// A place that Defender reaches silently, and the member and move from which she first came.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub place: Place,
    pub origin: Option<(u32, u32)>,
}

/// The move `rule` of the member number `member`, which is `from`, leads to `target`.
#[derive(Clone, Copy)]
pub(super) struct Reply {
    pub member: u32,
    pub from: Place,
    pub rule: u32,
    pub target: Place,
}

/// All that Defender can do from one place, the nearest first.
#[derive(Default)]
pub(super) struct Reach {
    pub members: Vec<Member>,
    replies: HashMap<Label, Vec<Reply>>,
    /// She can get to a bare `any`, and so might answer every move.
    pub is_open: bool,
}

impl Reach {
    pub fn replies(&self, label: Label) -> &[Reply] {
        self.replies.get(&label).map_or(&[], Vec::as_slice)
    }
}

pub(super) struct Space<'a> {
    pub pda: &'a Pda<'a>,
    pub aim: Aim,
    height: usize,
    pub configs: Vec<Config>,
    places: HashMap<(State, Vec<Symbol>), Place>,
    moves: HashMap<Place, Rc<[(Label, Place)]>>,
    reaches: HashMap<Place, Rc<Reach>>,
}

impl<'a> Space<'a> {
    pub fn new(pda: &'a Pda<'a>, aim: Aim, height: usize) -> Self {
        let (places, moves, reaches) = Default::default();
        Self { pda, aim, height, configs: Vec::new(), places, moves, reaches }
    }

    pub fn place(&mut self, mut state: State, stack: &[Symbol], meter: &mut Meter) -> Metered<Place> {
        let pda = self.pda;
        meter.spend(4 + stack.len())?;
        let mut stack: Vec<Symbol> = stack.iter().rev().copied().collect();
        while let Some(rule) = stack.last().and_then(|&symbol| pda.alias(pda.top(state, symbol))) {
            meter.spend(1 + pda.pushed(rule).len())?;
            stack.pop();
            stack.extend(pda.pushed(rule).iter().rev());
            state = rule.state;
        }
        let most = if self.aim == Aim::Refute { self.height } else { usize::MAX };
        // What lies under a symbol that is never popped is no part of the term.
        let (mut kept, mut states) = (Vec::new(), vec![state]);
        while let Some(symbol) = stack.pop().filter(|_| kept.len() < most && !states.is_empty()) {
            kept.push(symbol);
            states = states.iter().flat_map(|&state| pda.exits(pda.top(state, symbol))).copied().collect();
            meter.spend(states.len())?;
            states.sort_unstable();
            states.dedup();
        }
        Ok(*self.places.entry((state, kept)).or_insert_with_key(|(_, stack)| {
            self.configs.push(Config { state, stack: stack.clone() });
            self.configs.len() as Place - 1
        }))
    }

    pub fn is_too_high(&self, place: Place) -> bool {
        self.configs[place as usize].stack.len() > self.height
    }

    /// In the order of the rules.
    pub fn moves(&mut self, place: Place, meter: &mut Meter) -> Metered<Rc<[(Label, Place)]>> {
        if !self.moves.contains_key(&place) {
            let (pda, Config { state, stack }) = (self.pda, self.configs[place as usize].clone());
            let mut moves = Vec::new();
            for rule in stack.first().map_or(&[][..], |&symbol| pda.rules(pda.top(state, symbol))) {
                moves.push((rule.label, self.place(rule.state, &[pda.pushed(rule), &stack[1..]].concat(), meter)?));
            }
            self.moves.insert(place, moves.into());
        }
        Ok(Rc::clone(&self.moves[&place]))
    }

    pub fn known_moves(&self, place: Place) -> &[(Label, Place)] {
        &self.moves[&place]
    }

    pub fn reach(&mut self, start: Place, meter: &mut Meter) -> Metered<Rc<Reach>> {
        if !self.reaches.contains_key(&start) {
            let reach = self.explore(start, meter)?;
            self.reaches.insert(start, Rc::new(reach));
        }
        Ok(Rc::clone(&self.reaches[&start]))
    }

    pub fn known_reach(&self, start: Place) -> &Reach {
        &self.reaches[&start]
    }

    fn explore(&mut self, start: Place, meter: &mut Meter) -> Metered<Reach> {
        let mut reach = Reach { members: vec![Member { place: start, origin: None }], ..Reach::default() };
        let (mut seen, mut member) = (HashSet::from_iter([start]), 0);
        while let Some(&Member { place: from, .. }) = reach.members.get(member as usize) {
            reach.is_open |= self.configs[from as usize].stack.is_empty();
            for (rule, &(label, target)) in (0..).zip(self.moves(from, meter)?.iter()) {
                meter.spend(3)?;
                reach.replies.entry(label).or_default().push(Reply { member, from, rule, target });
                if self.pda.is_silent(label) && !self.is_too_high(target) && seen.insert(target) {
                    reach.members.push(Member { place: target, origin: Some((member, rule)) });
                }
            }
            member += 1;
        }
        Ok(reach)
    }
}
