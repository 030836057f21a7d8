//! The configurations up to a height, their moves, and where Defender can silently go.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use crate::collections::interner::Interner;
use crate::engine::meter::{Meter, Metered};
use crate::pda::stacks::{ANY, CLOSED, Conf, Stacks};
use crate::pda::{Config, Label, Pda};

/// A position in [`CappedSpace::places`].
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

pub(super) struct CappedSpace<'a> {
    pub pda: &'a Pda<'a>,
    pub aim: Aim,
    height: usize,
    pub stacks: Stacks<'a>,
    pub places: Interner<Conf>,
    moves: HashMap<Place, Rc<[(Label, Place)]>>,
    reaches: HashMap<Place, Rc<Reach>>,
}

impl<'a> CappedSpace<'a> {
    pub fn new(pda: &'a Pda<'a>, aim: Aim, height: usize) -> Self {
        Self {
            pda,
            aim,
            height,
            stacks: Stacks::new(pda),
            places: Interner::default(),
            moves: HashMap::default(),
            reaches: HashMap::default(),
        }
    }

    pub fn load(&mut self, config: &Config, meter: &mut Meter) -> Metered<Place> {
        let conf = self.stacks.load(config, meter)?;
        self.place(conf, meter)
    }

    /// Drops what can never come to the top, which is no part of the term, and cuts the stack if the aim is to refute.
    fn place(&mut self, mut conf: Conf, meter: &mut Meter) -> Metered<Place> {
        let mut kept = Vec::new();
        let mut states = vec![conf.state];
        let mut exits = Vec::new();
        let mut rest = conf;
        while !rest.is_leaf() && !states.is_empty() && kept.len() < self.height {
            let symbol = self.stacks.symbol(rest.stack);
            kept.push(symbol);
            self.pda.exits_from(&states, symbol, &mut exits, meter)?;
            std::mem::swap(&mut states, &mut exits);
            rest.stack = self.stacks.below(rest.stack);
        }
        if states.is_empty() {
            conf.stack = self.stacks.push_all(&kept, CLOSED);
        } else if self.aim == Aim::Refute {
            conf.stack = self.stacks.push_all(&kept, ANY);
        }
        self.stacks.pay(meter)?;
        meter.spend(4)?;
        Ok(self.places.number(conf))
    }

    pub fn is_too_high(&self, place: Place) -> bool {
        self.stacks.height(self.places[place]) as usize > self.height
    }

    /// In the order of the rules.
    pub fn moves(&mut self, place: Place, meter: &mut Meter) -> Metered<Rc<[(Label, Place)]>> {
        if !self.moves.contains_key(&place) {
            let conf = self.places[place];
            let mut moves = Vec::new();
            for rule in self.stacks.rules(conf) {
                let target = self.stacks.follow(conf, rule);
                moves.push((rule.label, self.place(target, meter)?));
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
        let mut seen = HashSet::from_iter([start]);
        let mut member = 0;
        while let Some(&Member { place: from, .. }) = reach.members.get(member as usize) {
            reach.is_open |= self.places[from].is_leaf();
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
