//! Says in which states each top can be popped. Every `_`, tuple and `below` row depends on that.

use foldhash::HashSet;
use indexmap::{IndexMap, IndexSet};
use pdacert_certs::proof::Head;
use pdacert_certs::statement::{Notation, State, Symbol};
use pdacert_check::Shape;

use super::Printer;
use crate::explain::document::{Row, Section};
use crate::explain::names::Device;
use crate::explain::phrase::{Phrase, phrase};
use crate::explain::tuning::TOPS_IN_A_ROW;

/// What leaves out the states in which a top cannot be popped.
const DEPENDENTS: [Device; 5] = [Device::Buried, Device::Tuple, Device::Replace, Device::Decompose, Device::Folded];

impl Printer<'_> {
    /// Of the tops in the terms shown so far. It is empty if no row depends on it.
    pub fn popping(&mut self) -> Section {
        let mut section = Section::list("Where tops can be popped", self.names.room.brief());
        let dependents = match self.names.statement.notation {
            Notation::Pda => &DEPENDENTS[..],
            Notation::Stateless => &[Device::Buried],
            Notation::Grammar => &[],
        };
        if !dependents.iter().any(|device| self.devices.contains(device)) {
            return section;
        }
        self.devices.insert(Device::Popping);
        let mut groups: IndexMap<Phrase, IndexSet<Phrase>> = IndexMap::new();
        for (state, symbol) in self.shown_tops() {
            let top = phrase![self.state_prefix(state), self.names.symbol(symbol)];
            groups.entry(self.exits(state, symbol)).or_default().insert(top);
        }
        let mut remaining = groups.values().map(IndexSet::len).sum();
        for (lead, tops) in groups {
            for tops in Vec::from_iter(tops).chunks(TOPS_IN_A_ROW) {
                if !section.has_room_for(0, remaining, "top") {
                    return section;
                }
                section.rows.push(Row { lead: lead.clone(), ..Row::plain(0, Phrase::join(tops.to_vec(), ", ")) });
                remaining -= tops.len();
            }
        }
        section
    }

    fn exits(&mut self, state: State, symbol: Symbol) -> Phrase {
        let exits = self.grammar.exits(state, symbol);
        if exits.is_empty() {
            return "never:".into();
        }
        if self.names.statement.notation != Notation::Pda {
            return "on some run:".into();
        }
        let states: IndexSet<Phrase> = exits.iter().map(|&exit| self.state(exit)).collect();
        phrase!["in ", Phrase::abridge(states.into_iter(), " or ", self.names.room.items), ":"]
    }

    fn shown_tops(&self) -> Vec<(State, Symbol)> {
        let mut seen = self.shown.clone();
        let mut pending = Vec::from_iter(seen.iter().copied());
        let mut tops = HashSet::default();
        while let Some(term) = pending.pop() {
            if let Shape::App(Head::Top(state, symbol)) = self.grammar.terms.shape(term) {
                tops.extend((!self.names.is_nil(symbol)).then_some((state, symbol)));
            }
            pending.extend(self.grammar.terms.arguments(term).iter().copied().filter(|&below| seen.insert(below)));
        }
        let mut tops = Vec::from_iter(tops);
        tops.sort_unstable();
        tops
    }
}
