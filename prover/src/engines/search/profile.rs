//! What can be said of each top without looking under it.

use std::collections::VecDeque;

use crate::engine::Question;
use crate::engine::meter::{Meter, Metered};
use crate::pda::{Label, Pda, State, Symbol, TopId};

pub const NEVER: u32 = u32::MAX;

/// The least numbers of visible moves to an exit, to a deadlock, and to the letters, which share six places.
/// Equivalent configurations have the same.
pub type Distances = [u32; 8];
const EXIT: usize = 0;
const DEADLOCK: usize = 1;

/// Lowers `distances` to those of a place that is `offset` moves away.
pub fn lower(distances: &mut Distances, offset: u32, further: &Distances) {
    for (distance, further) in distances.iter_mut().zip(further) {
        *distance = (*distance).min(further.saturating_add(offset));
    }
}

#[derive(Clone)]
pub struct TopProfile {
    /// The exits, each with the least number of visible moves that pop the top there, the nearest first.
    pub pops: Vec<(State, u32)>,
    /// By runs that do not pop the top.
    pub distances: Distances,
    /// Whether all that it can do is to pop itself, silently and in one state.
    pub vanishes: bool,
}

pub struct Profile {
    /// Whether the silent label is read as a letter, although the statement does not.
    pub lockstep: bool,
    /// Whether some rule that the claim can reach is silent.
    pub has_silence: bool,
    /// Whether silent steps may make a stack grow without bound.
    pub grows_silently: bool,
    tops: Vec<TopProfile>,
}

impl Profile {
    pub fn new(question: Question, lockstep: bool, meter: &mut Meter) -> Metered<Self> {
        let pda = question.pda;
        let blank = TopProfile { pops: Vec::new(), distances: [NEVER; 8], vanishes: false };
        let mut profile =
            Self { lockstep, has_silence: false, grows_silently: false, tops: vec![blank; pda.tops.len()] };
        let (reachable, users) = reachable(question, meter)?;
        let mut rules = reachable.iter().filter(|&&top| pda.alias(top).is_none()).flat_map(|&top| pda.rules(top));
        profile.has_silence = !lockstep && rules.any(|rule| pda.is_silent(rule.label));
        profile.grows_silently = profile.has_silence && grows_silently(pda, &reachable);
        let mut is_pending = vec![true; pda.tops.len()];
        let mut pending: VecDeque<TopId> = reachable.into_iter().rev().collect();
        while let Some(top) = pending.pop_front() {
            is_pending[top as usize] = false;
            if profile.improve(pda, top, meter)? {
                let woken = users[top as usize].iter();
                pending.extend(woken.filter(|&&user| !std::mem::replace(&mut is_pending[user as usize], true)));
            }
        }
        profile.tops.iter_mut().for_each(|top| top.pops.sort_unstable_by_key(|&(exit, moves)| (moves, exit)));
        Ok(profile)
    }

    pub fn of(&self, top: TopId) -> &TopProfile {
        &self.tops[top as usize]
    }

    pub fn is_silent(&self, label: Label) -> bool {
        self.has_silence && label == Label::Tau
    }

    /// From the states in which `symbol` comes to the top, each with its distance, to those in which it is popped.
    pub fn pop(&self, pda: &Pda, states: &[(State, u32)], symbol: Symbol) -> Vec<(State, u32)> {
        let mut popped = Vec::new();
        for &(state, before) in states {
            let pops = &self.of(pda.top(state, symbol)).pops;
            popped.extend(pops.iter().map(|&(exit, moves)| (exit, moves.saturating_add(before))));
        }
        keep_nearest(&mut popped);
        popped
    }

    /// Recomputes a top from those that its rules push, and says whether it changed.
    fn improve(&mut self, pda: &Pda, top: TopId, meter: &mut Meter) -> Metered<bool> {
        let (rules, is_alias) = (pda.rules(top), pda.alias(top).is_some());
        let mut new = TopProfile { pops: Vec::new(), distances: [NEVER; 8], vanishes: pda.exits(top).len() == 1 };
        if rules.is_empty() && !self.has_silence {
            new.distances[DEADLOCK] = 0;
        }
        for rule in rules {
            let is_visible = !is_alias && !self.is_silent(rule.label);
            match rule.label {
                Label::Exit(_) => new.distances[EXIT] = 0,
                Label::Letter(letter) => new.distances[2 + letter as usize % 6] = 0,
                Label::Tau => {}
            }
            new.vanishes &= !is_visible;
            let mut states = vec![(rule.state, u32::from(is_visible))];
            for &symbol in pda.pushed(rule) {
                meter.spend(states.len())?;
                for &(state, moves) in &states {
                    let pushed = self.of(pda.top(state, symbol));
                    lower(&mut new.distances, moves, &pushed.distances);
                    new.vanishes &= pushed.vanishes;
                }
                states = self.pop(pda, &states, symbol);
            }
            new.pops.extend(states);
        }
        keep_nearest(&mut new.pops);
        let old = std::mem::replace(&mut self.tops[top as usize], new);
        let new = self.of(top);
        Ok(old.pops != new.pops || old.distances != new.distances || old.vanishes != new.vanishes)
    }
}

fn keep_nearest(states: &mut Vec<(State, u32)>) {
    states.sort_unstable();
    states.dedup_by_key(|entry| entry.0);
}

/// Visits each top that a stack can show, with its depth, where `exits` says how a top may be popped.
fn visit_tops<'a>(
    pda: &Pda,
    (state, stack): (State, &[Symbol]),
    exits: impl Fn(TopId) -> &'a [State],
    mut visit: impl FnMut(TopId, usize),
) {
    let (mut states, mut next) = (vec![state], Vec::new());
    for (depth, &symbol) in stack.iter().enumerate() {
        for top in states.drain(..).map(|state| pda.top(state, symbol)) {
            visit(top, depth);
            next.extend_from_slice(exits(top));
        }
        next.sort_unstable();
        next.dedup();
        std::mem::swap(&mut states, &mut next);
    }
}

/// The tops that the claim can reach, the nearest first, and for each top those whose rules lead to it.
fn reachable(question: Question, meter: &mut Meter) -> Metered<(Vec<TopId>, Vec<Vec<TopId>>)> {
    let pda = question.pda;
    let (mut found, mut is_found) = (Vec::new(), vec![false; pda.tops.len()]);
    let mut users = vec![Vec::new(); pda.tops.len()];
    let mut note = |found: &mut Vec<TopId>, top: TopId| {
        if !std::mem::replace(&mut is_found[top as usize], true) {
            found.push(top);
        }
    };
    for side in [question.left, question.right] {
        visit_tops(pda, (side.state, &side.stack), |top| pda.exits(top), |top, _| note(&mut found, top));
    }
    let mut next = 0;
    while let Some(&user) = found.get(next) {
        next += 1;
        for rule in pda.rules(user) {
            meter.spend(pda.pushed(rule).len())?;
            let visit = |top: TopId, _| {
                note(&mut found, top);
                if users[top as usize].last() != Some(&user) {
                    users[top as usize].push(user);
                }
            };
            visit_tops(pda, (rule.state, pda.pushed(rule)), |top| pda.exits(top), visit);
        }
    }
    Ok((found, users))
}

/// Whether a silent step that leaves a symbol under the top leads on to a cycle of silent steps.
fn grows_silently(pda: &Pda, reachable: &[TopId]) -> bool {
    let (mut successors, mut sources) = (vec![0_usize; pda.tops.len()], vec![Vec::new(); pda.tops.len()]);
    let mut grown = Vec::new();
    for &source in reachable {
        for rule in pda.rules(source).iter().filter(|rule| rule.label == Label::Tau) {
            let visit = |top: TopId, depth| {
                successors[source as usize] += 1;
                sources[top as usize].push(source);
                grown.extend((depth + 1 < pda.pushed(rule).len()).then_some(top));
            };
            visit_tops(pda, (rule.state, pda.pushed(rule)), |top| pda.silent_exits(top), visit);
        }
    }
    let mut acyclic: Vec<TopId> = reachable.iter().copied().filter(|&top| successors[top as usize] == 0).collect();
    while let Some(top) = acyclic.pop() {
        for &source in &sources[top as usize] {
            successors[source as usize] -= 1;
            acyclic.extend((successors[source as usize] == 0).then_some(source));
        }
    }
    grown.into_iter().any(|top| successors[top as usize] > 0)
}
