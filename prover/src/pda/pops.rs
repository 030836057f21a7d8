//! In which states each top can be popped.

use foldhash::HashSet;

use super::{Label, Pda, Rule, State, TopId};

/// By top; empty if no rule pops.
#[derive(Default)]
pub(super) struct Exits(Vec<Vec<State>>);

/// A rule of `top` whose right side has been popped down to `depth`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Cursor {
    top: TopId,
    rule: u32,
    depth: u32,
}

impl Exits {
    #[inline]
    pub fn of(&self, top: TopId) -> &[State] {
        self.0.get(top as usize).map_or(&[], Vec::as_slice)
    }

    pub fn find(pda: &Pda, allowed: impl Fn(Label) -> bool) -> Self {
        let usable = |top: TopId, rule: &Rule| pda.tops[top as usize].is_alias || allowed(rule.label);
        let rules = || {
            let of_top = |top| (0..).zip(pda.rules(top)).map(move |(position, rule)| (top, position, rule));
            (0..pda.tops.len() as TopId).flat_map(of_top).filter(|&(top, _, rule)| usable(top, rule))
        };
        if !rules().any(|(_, _, rule)| rule.pushed.is_empty()) {
            return Self::default();
        }
        let mut exits = vec![Vec::new(); pda.tops.len()];
        let mut waiting: Vec<Vec<Cursor>> = vec![Vec::new(); pda.tops.len()];
        let (mut seen, mut popped) = (HashSet::default(), HashSet::default());
        let mut pending: Vec<_> =
            rules().map(|(top, position, rule)| (Cursor { top, rule: position, depth: 0 }, rule.state)).collect();
        while let Some((cursor, state)) = pending.pop() {
            match pda.pushed(&pda.rules(cursor.top)[cursor.rule as usize]).get(cursor.depth as usize) {
                Some(&symbol) if cursor.depth == 0 || seen.insert((cursor, state)) => {
                    let (inner, next) = (pda.top(state, symbol) as usize, Cursor { depth: cursor.depth + 1, ..cursor });
                    pending.extend(exits[inner].iter().map(|&exit| (next, exit)));
                    waiting[inner].push(next);
                }
                None if popped.insert((cursor.top, state)) => {
                    exits[cursor.top as usize].push(state);
                    pending.extend(waiting[cursor.top as usize].iter().map(|&next| (next, state)));
                }
                _ => {}
            }
        }
        exits.iter_mut().for_each(|states| states.sort_unstable());
        Self(exits)
    }
}
