//! What can be said of each top without looking under it.

use std::collections::VecDeque;

use pdacert_certs::statement::Relation;

use crate::engine::Question;
use crate::engine::meter::{Meter, Metered};
use crate::pda::pops::{Cost, Pops};
use crate::pda::{Label, Pda, State, Symbol, TopId};

pub const NEVER: u32 = u32::MAX;

/// The least numbers of visible moves to an exit, to a deadlock, and to the letters, which share six places.
/// Equivalent configurations have the same.
pub type Distances = [u32; 8];
const EXIT: usize = 0;
const DEADLOCK: usize = 1;
const FIRST_LETTER: usize = 2;

/// Lowers `distances` to those of a place that is `offset` moves away.
pub fn lower(distances: &mut Distances, offset: u32, further: &Distances) {
    for (distance, further) in distances.iter_mut().zip(further) {
        *distance = (*distance).min(further.saturating_add(offset));
    }
}

/// The shortest way from a head to one of its arguments.
#[derive(Clone, Copy)]
pub struct Pop {
    pub exit: State,
    pub position: u32,
    /// How many of its moves are visible.
    pub moves: u32,
}

#[derive(Clone)]
pub struct TopProfile {
    /// The nearest first.
    pub pops: Vec<Pop>,
    /// By runs that do not pop the top.
    pub distances: Distances,
    /// Whether all that it can do is to pop itself, silently and in one state.
    pub vanishes: bool,
    /// Whether each of its runs stops or pops it. Never under `relation language`, for nil moves on for ever.
    pub ends: bool,
    /// Whether its one rule is silent.
    pub is_forced: bool,
    /// Whether its last move is the silent one that stands for acceptance.
    pub accepts: bool,
}

pub struct Profile {
    /// Whether the silent label is read as a letter, although the statement does not.
    pub lockstep: bool,
    /// Whether some move that the claim can reach is silent.
    pub has_silence: bool,
    pub has_vanishing: bool,
    /// Whether silent steps may make a stack grow without bound.
    pub grows_silently: bool,
    /// Whether each top that the claim can reach is forced, or has visible rules with distinct labels.
    pub is_deterministic: bool,
    tops: Vec<TopProfile>,
}

impl Profile {
    pub fn new(question: Question, lockstep: bool, meter: &mut Meter) -> Metered<Self> {
        let pda = question.pda;
        let reachable = pda.reachable(&[question.left, question.right], meter)?;
        let cost: Cost<u32> =
            if lockstep { |_, _| Some(1) } else { |pda, rule| Some(u32::from(!pda.is_silent(rule.label))) };
        let mut pops = Pops::new(pda, cost);
        reachable.iter().for_each(|&top| pops.demand(top));
        pops.complete(meter)?;

        let heads = || reachable.iter().copied().filter(|&top| pda.alias(top).is_none());
        let is_silent = |top| pda.has_sinks(top) || pda.own_rules(top).iter().any(|rule| pda.is_silent(rule.label));
        let has_silence = !lockstep && heads().any(is_silent);
        let blank = TopProfile {
            pops: Vec::new(),
            distances: [NEVER; 8],
            vanishes: false,
            ends: false,
            is_forced: false,
            accepts: false,
        };
        let mut profile = Self {
            lockstep,
            has_silence,
            has_vanishing: false,
            grows_silently: has_silence && grows_silently(pda, &reachable),
            is_deterministic: false,
            tops: vec![blank; pda.tops.len()],
        };
        for &top in &reachable {
            profile.tops[top as usize] = profile.by_own_rules(pda, top, &pops);
        }
        profile.is_deterministic = heads().all(|top| profile.has_no_choice(pda, top));
        profile.find_vanishing(pda, &reachable, &pops);
        for top in founded(pda, &reachable, &pops, |_| pda.statement.relation != Relation::Language) {
            profile.tops[top as usize].ends = true;
        }
        profile.has_vanishing = heads().any(|top| profile.of(top).vanishes);
        profile.spread_distances(&reachable, &pops, meter)?;
        Ok(profile)
    }

    pub fn of(&self, top: TopId) -> &TopProfile {
        &self.tops[top as usize]
    }

    pub fn is_silent(&self, label: Label) -> bool {
        self.has_silence && label == Label::Tau
    }

    fn by_own_rules(&self, pda: &Pda, top: TopId, pops: &Pops<u32>) -> TopProfile {
        let rules = pda.own_rules(top);
        let accepts = pda.live_rules(top).len() > rules.len();
        let mut distances = [NEVER; 8];
        if rules.is_empty() && !self.has_silence && !pda.has_sinks(top) {
            distances[DEADLOCK] = 0;
        } else if accepts {
            distances[EXIT] = 0;
        }
        for rule in rules {
            match rule.label {
                Label::Exit(_) => distances[EXIT] = 0,
                // Sinks read every letter, so a letter's distance would tell apart what is equivalent.
                Label::Letter(letter) if pda.statement.relation != Relation::Language => {
                    distances[FIRST_LETTER + letter as usize % (distances.len() - FIRST_LETTER)] = 0;
                }
                _ => {}
            }
        }
        let ways = (0..).zip(pops.of(top));
        let mut pops: Vec<Pop> =
            ways.map(|(position, way)| Pop { exit: way.exit, position, moves: way.weight }).collect();
        pops.sort_by_key(|pop| pop.moves);
        let is_forced = matches!(rules, [rule] if self.is_silent(rule.label));
        TopProfile { pops, distances, vanishes: false, ends: false, is_forced, accepts }
    }

    fn has_no_choice(&self, pda: &Pda, top: TopId) -> bool {
        let rules = pda.own_rules(top);
        // In lockstep, the moves that languages add are further answers to a silent rule.
        let is_visible = |label| !self.is_silent(label) && (label != Label::Tau || !pda.has_sinks(top));
        self.of(top).is_forced
            || (rules.iter().all(|rule| is_visible(rule.label)) && rules.is_sorted_by(|a, b| a.label < b.label))
    }

    /// A top vanishes if it has one exit and silent rules only, and all the tops that they bring up vanish.
    fn find_vanishing(&mut self, pda: &Pda, reachable: &[TopId], pops: &Pops<u32>) {
        let is_mute =
            |top| pda.alias(top).is_some() || pda.own_rules(top).iter().all(|rule| self.is_silent(rule.label));
        for top in founded(pda, reachable, pops, |top| is_mute(top) && pops.of(top).len() == 1) {
            self.tops[top as usize].vanishes = true;
        }
    }

    /// Gives each top the distances of those that its rules bring up.
    fn spread_distances(&mut self, reachable: &[TopId], pops: &Pops<u32>, meter: &mut Meter) -> Metered<()> {
        let mut is_pending = vec![true; self.tops.len()];
        let mut pending: VecDeque<TopId> = reachable.iter().rev().copied().collect();
        while let Some(top) = pending.pop_front() {
            is_pending[top as usize] = false;
            meter.spend(1 + pops.calls(top).len() / 4)?;
            let further = self.of(top).distances;
            for call in pops.calls(top) {
                let distances = &mut self.tops[call.top as usize].distances;
                let before = *distances;
                lower(distances, call.weight, &further);
                if *distances != before && !std::mem::replace(&mut is_pending[call.top as usize], true) {
                    pending.push_back(call.top);
                }
            }
        }
        Ok(())
    }
}

/// The least set that holds each top that passes the test and whose rules bring up only members.
fn founded(pda: &Pda, reachable: &[TopId], pops: &Pops<u32>, passes: impl Fn(TopId) -> bool) -> Vec<TopId> {
    let mut waiting = vec![0_u32; pda.tops.len()];
    reachable.iter().flat_map(|&top| pops.calls(top)).for_each(|call| waiting[call.top as usize] += 1);
    let mut pending: Vec<TopId> = reachable.iter().copied().filter(|&top| waiting[top as usize] == 0).collect();
    let mut members = Vec::new();
    while let Some(top) = pending.pop() {
        if passes(top) {
            members.push(top);
            for call in pops.calls(top) {
                waiting[call.top as usize] -= 1;
                pending.extend((waiting[call.top as usize] == 0).then_some(call.top));
            }
        }
    }
    members
}

/// Visits each top that silent pops can bring up from a stack, with its depth.
fn visit_silent_tops(pda: &Pda, state: State, stack: &[Symbol], mut visit: impl FnMut(TopId, usize)) {
    let mut states = vec![state];
    let mut next = Vec::new();
    for (depth, &symbol) in stack.iter().enumerate() {
        for top in states.drain(..).map(|state| pda.top(state, symbol)) {
            visit(top, depth);
            next.extend_from_slice(pda.silent_exits(top));
        }
        next.sort_unstable();
        next.dedup();
        std::mem::swap(&mut states, &mut next);
    }
}

/// Whether a silent step that leaves a symbol under the top leads on to a cycle of silent steps.
fn grows_silently(pda: &Pda, reachable: &[TopId]) -> bool {
    let mut successors = vec![0_usize; pda.tops.len()];
    let mut sources = vec![Vec::new(); pda.tops.len()];
    let mut grown = Vec::new();
    for &source in reachable {
        for rule in pda.own_rules(source).iter().filter(|rule| rule.label == Label::Tau) {
            visit_silent_tops(pda, rule.state, pda.pushed(rule), |top, depth| {
                successors[source as usize] += 1;
                sources[top as usize].push(source);
                grown.extend((depth + 1 < pda.pushed(rule).len()).then_some(top));
            });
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
