//! Which heads can occur, and how soon each can be popped.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use foldhash::HashSet;
use num_bigint::BigUint;

use crate::pda::{Config, Pda, State, Symbol, TopId};

/// A head that can never be popped, among those that occur from the claims and the start, or if the statement has
/// neither, from any head with a rule.
pub(super) fn unnormed(pda: &Pda) -> Option<Config> {
    let statement = pda.statement;
    let mut walk = Walk { pda, seen: HashSet::default(), pending: VecDeque::new() };
    if statement.claims.is_empty() && statement.start.is_none() {
        statement.rules.iter().for_each(|rule| walk.visit(rule.state, &[rule.symbol]));
    }
    let sides = statement.claims.iter().flat_map(|claim| [&claim.left, &claim.right]);
    sides.chain(&statement.start).for_each(|side| walk.visit(side.state, &side.stack));
    // A head is often unnormed only because it pushes another, so the last one found is nearer to the cause.
    let mut last = None;
    while let Some((state, symbol)) = walk.pending.pop_front() {
        let top = pda.top(state, symbol);
        if pda.exits(top).is_empty() && pda.alias(top).is_none() {
            last = Some(Config { state, stack: vec![symbol] });
        }
        pda.rules(top).iter().for_each(|rule| walk.visit(rule.state, pda.pushed(rule)));
    }
    last
}

struct Walk<'a> {
    pda: &'a Pda<'a>,
    seen: HashSet<(State, Symbol)>,
    pending: VecDeque<(State, Symbol)>,
}

impl Walk<'_> {
    /// Notes each symbol of the stack in each state in which it can come to the top.
    fn visit(&mut self, state: State, stack: &[Symbol]) {
        let mut states = vec![state];
        for &symbol in stack {
            self.pending.extend(states.iter().map(|&state| (state, symbol)).filter(|&head| self.seen.insert(head)));
            states = states.iter().flat_map(|&state| self.pda.exits(self.pda.top(state, symbol))).copied().collect();
            states.sort_unstable();
            states.dedup();
        }
    }
}

/// A rule of `top` whose right side has been popped down to `depth`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Position {
    top: TopId,
    rule: usize,
    depth: usize,
}

/// The greatest, over the heads that can be popped, of the fewest steps that pop them.
///
/// Knuth's form of Dijkstra's algorithm: a sum is never less than its parts, so what leaves the queue first is least.
pub(super) fn greatest_norm(pda: &Pda) -> Option<BigUint> {
    let mut queue = BinaryHeap::new();
    for top in (0..pda.tops.len() as TopId).filter(|&top| !pda.exits(top).is_empty()) {
        let steps = u8::from(pda.alias(top).is_none());
        for (rule, target) in pda.rules(top).iter().enumerate() {
            queue.push(Reverse((BigUint::from(steps), Position { top, rule, depth: 0 }, target.state)));
        }
    }
    let mut exits: Vec<Vec<(State, BigUint)>> = vec![Vec::new(); pda.tops.len()];
    let mut waiting: Vec<Vec<(Position, BigUint)>> = vec![Vec::new(); pda.tops.len()];
    let (mut reached, mut popped) = (HashSet::default(), HashSet::default());
    while let Some(Reverse((steps, position, state))) = queue.pop() {
        let top = position.top as usize;
        match pda.pushed(&pda.rules(position.top)[position.rule]).get(position.depth) {
            Some(&symbol) if reached.insert((position, state)) => {
                let (inner, next) =
                    (pda.top(state, symbol) as usize, Position { depth: position.depth + 1, ..position });
                queue.extend(exits[inner].iter().map(|(exit, more)| Reverse((&steps + more, next, *exit))));
                waiting[inner].push((next, steps));
            }
            None if popped.insert((top, state)) => {
                queue.extend(waiting[top].iter().map(|(next, before)| Reverse((before + &steps, *next, state))));
                exits[top].push((state, steps));
            }
            _ => {}
        }
    }
    let heads = exits.into_iter().zip(&pda.tops).filter(|(_, top)| !top.is_alias);
    heads.filter_map(|(exits, _)| exits.into_iter().map(|(_, steps)| steps).min()).max()
}
