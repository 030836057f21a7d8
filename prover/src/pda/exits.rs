//! In which states each top can be popped, and which tops a configuration can reach.
//!
//! Exits take cubic time in the worst case, so they are found only for the tops that someone asks about.

use std::mem;

use fixedbitset::FixedBitSet;
use foldhash::HashSet;

use super::pops::Pops;
use super::{Config, Pda, State, Symbol, TopId};
use crate::collections::budget::{Budget, Unlimited};
use crate::collections::lists::Lists;

/// The exits of one top, ascending.
pub(super) struct Exits {
    all: Box<[State]>,
    silent: Box<[State]>,
}

impl Pda<'_> {
    /// The states in which the symbol can be popped, ascending: one per argument of its head.
    #[inline]
    pub fn exits(&self, top: TopId) -> &[State] {
        let Ok(exits) = self.exits_within(top, &mut Unlimited);
        exits.map_or(&[], |exits| &exits.all)
    }

    /// The states in which silent steps alone can pop it, ascending.
    #[inline]
    pub fn silent_exits(&self, top: TopId) -> &[State] {
        let Ok(exits) = self.exits_within(top, &mut Unlimited);
        exits.map_or(&[], |exits| &exits.silent)
    }

    /// Whether any rule or alias pops. If none does, no top has an exit.
    pub(crate) fn has_pops(&self) -> bool {
        !self.exits.is_empty()
    }

    /// Finds the exits of all that these configurations can reach, so that asking for them later takes no time.
    pub(crate) fn prepare<B: Budget>(&self, sides: &[&Config], budget: &mut B) -> Result<(), B::Stop> {
        sides.iter().try_for_each(|side| self.walk(side.state, &side.stack, budget, |_, _| ()))
    }

    /// The tops that these configurations can reach, aliases included, in breadth-first order.
    pub(crate) fn reachable<B: Budget>(&self, sides: &[&Config], budget: &mut B) -> Result<Vec<TopId>, B::Stop> {
        let mut found = Vec::new();
        let mut is_found = FixedBitSet::with_capacity(self.tops.len());
        let mut visit = |found: &mut Vec<TopId>, state, stack: &[Symbol]| {
            self.walk(state, stack, budget, |state, symbol| {
                let top = self.top(state, symbol);
                found.extend((!is_found.put(top as usize)).then_some(top));
            })
        };
        for side in sides {
            visit(&mut found, side.state, &side.stack)?;
        }
        let mut walked = HashSet::default();
        let mut next = 0;
        while let Some(&top) = found.get(next) {
            for rule in self.live_rules(top).iter().chain(self.sinks(top).first()) {
                let pushed = self.pushed(rule);
                if pushed.len() <= 1 || walked.insert((rule.state, pushed)) {
                    visit(&mut found, rule.state, pushed)?;
                }
            }
            next += 1;
        }
        Ok(found)
    }

    /// Visits, at least once, each symbol of the stack in each state in which it can come to the top.
    pub(crate) fn walk<B: Budget>(
        &self,
        state: State,
        stack: &[Symbol],
        budget: &mut B,
        mut visit: impl FnMut(State, Symbol),
    ) -> Result<(), B::Stop> {
        let mut states = vec![state];
        let mut next = Vec::new();
        budget.spend(1)?;
        for run in stack.chunk_by(|a, b| a == b) {
            for &symbol in run {
                states.iter().for_each(|&state| visit(state, symbol));
                self.exits_from(&states, symbol, &mut next, budget)?;
                mem::swap(&mut states, &mut next);
                if states.is_empty() {
                    return Ok(());
                } else if states == next {
                    // The rest of the run would repeat this step.
                    break;
                }
            }
        }
        Ok(())
    }

    /// For each depth, the states in which that symbol can come to the top; last, those in which the stack can empty.
    pub(crate) fn levels<B: Budget>(
        &self,
        state: State,
        stack: &[Symbol],
        budget: &mut B,
    ) -> Result<Lists<State>, B::Stop> {
        let mut levels = Lists::default();
        let mut exits = Vec::new();
        levels.push([state]);
        for (depth, &symbol) in (0..).zip(stack) {
            self.exits_from(&levels[depth], symbol, &mut exits, budget)?;
            levels.push(exits.iter().copied());
        }
        Ok(levels)
    }

    /// Sets `exits` to the states in which the symbol can be popped from any of `states`, ascending.
    pub(crate) fn exits_from<B: Budget>(
        &self,
        states: &[State],
        symbol: Symbol,
        exits: &mut Vec<State>,
        budget: &mut B,
    ) -> Result<(), B::Stop> {
        exits.clear();
        for &state in states {
            let own = self.exits_within(self.top(state, symbol), budget)?.map_or(&[][..], |exits| &exits.all);
            budget.spend(1 + own.len() / 4)?;
            exits.extend_from_slice(own);
        }
        if states.len() > 1 && exits.len() > self.states as usize / 64 {
            // Reading a bit for each state is then quicker than sorting.
            let mut set = FixedBitSet::with_capacity(self.states as usize);
            exits.drain(..).for_each(|exit| set.insert(exit as usize));
            exits.extend(set.ones().map(|exit| exit as State));
        } else if states.len() > 1 {
            exits.sort_unstable();
            exits.dedup();
        }
        Ok(())
    }

    /// None if no rule pops.
    #[inline]
    fn exits_within<B: Budget>(&self, top: TopId, budget: &mut B) -> Result<Option<&Exits>, B::Stop> {
        let Some(cell) = self.exits.get(top as usize) else { return Ok(None) };
        if cell.get().is_none() {
            self.find_exits(top, budget)?;
        }
        Ok(cell.get())
    }

    /// Records the exits of the top, and of all that it can bring up.
    #[cold]
    fn find_exits<B: Budget>(&self, top: TopId, budget: &mut B) -> Result<(), B::Stop> {
        let mut all = Pops::new(self, |_, _| Some(())).knowing(|pda, top| Some(&pda.exits[top as usize].get()?.all));
        all.demand(top);
        all.find_pops(budget)?;
        let mut silent = Pops::new(self, |pda, rule| pda.is_silent(rule.label).then_some(()))
            .knowing(|pda, top| Some(&pda.exits[top as usize].get()?.silent));
        all.tops().filter(|&top| !all.of(top).is_empty()).for_each(|top| silent.demand(top));
        silent.find_pops(budget)?;
        for top in all.tops() {
            let states = |pops: &Pops<()>| pops.of(top).iter().map(|pop| pop.exit).collect();
            self.exits[top as usize].get_or_init(|| Exits { all: states(&all), silent: states(&silent) });
        }
        Ok(())
    }
}
