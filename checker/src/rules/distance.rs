//! Distance: bisimilar terms need equally many visible moves to reach a goal.

use std::collections::BTreeMap;

use foldhash::HashMap;
use num_bigint::BigUint;
use pdacert_certs::proof::{DistanceTable, Goal, Head};

use crate::checked::{Checked, cite, require};
use crate::{Action, Fault, Grammar, Shape, Term};

/// The distances of a pair's left and right sides from the goal; none where it cannot be reached.
pub type Distances = [Option<BigUint>; 2];

/// Counts an entry of a table, without its digits, against the limit on memory.
const ENTRY_CELLS: usize = 16;

/// Where a way ends: at the argument or variable with this number, or at the goal.
type End = Option<u32>;

pub(crate) struct Table {
    /// None for deadlock.
    goal: Option<Action>,
    /// A missing entry is infinite.
    least: HashMap<(Head, End), BigUint>,
}

impl Table {
    /// Each entry is the length of a real way, and no rule gives a shorter one: so the entries are exact.
    pub fn check(grammar: &mut Grammar, table: &DistanceTable) -> Checked<Self> {
        let goal = match table.goal {
            Goal::Action(label) => Some(grammar.action(label)?),
            Goal::Deadlock => None,
        };
        require(!goal.is_some_and(|action| grammar.is_silent(action)), Fault::SilentGoal)?;
        let mut checked = Self { goal, least: HashMap::default() };
        for way in &table.ways {
            grammar.arity(way.head)?;
            let first = *cite(&grammar.rules(way.head)?, way.first, "move")?;
            let length = checked.after(grammar, first)?.remove(&way.to).ok_or(Fault::NoWay)?;
            grammar.terms.budget.store(ENTRY_CELLS)?;
            checked.least.insert((way.head, way.to), length);
        }
        let automaton = grammar.automaton;
        let tops = automaton.table.heads().map(|first| first.label.map(|_| Head::Top(first.from.0, first.from.1)));
        let exits = (0..automaton.statement.states.len() as u32).map(|state| Some(Head::Exit(state)));
        for head in tops.chain(exits) {
            // An alias is no head, but passing over it takes time too.
            let Some(head) = head else {
                grammar.terms.budget.spend(1)?;
                continue;
            };
            let is_goal = checked.is_goal(grammar, head)?;
            // Endless silent moves look like a deadlock, but never reach one.
            let mut may_diverge = goal.is_none() && !is_goal;
            for &rule in grammar.rules(head)?.iter() {
                let ends = checked.after(grammar, rule)?;
                may_diverge &= grammar.is_silent(rule.0) && ends.is_empty();
                for (end, length) in ends {
                    let is_least = checked.least.get(&(head, end)).is_some_and(|least| *least <= length);
                    require(is_least || (is_goal && end.is_none()), Fault::NotLeast)?;
                }
            }
            require(!may_diverge, Fault::Divergent)?;
        }
        Ok(checked)
    }

    pub fn separate(&self, grammar: &mut Grammar, left: Term, right: Term) -> Checked<Distances> {
        require(!grammar.terms.has_any(left) && !grammar.terms.has_any(right), Fault::AnyOutsidePattern)?;
        let mut to_goal = |term| Ok(self.from(grammar, term, BigUint::ZERO)?.remove(&None));
        let distances = [to_goal(left)?, to_goal(right)?];
        require(distances[0] != distances[1], Fault::SameDistance)?;
        Ok(distances)
    }

    fn is_goal(&self, grammar: &mut Grammar, head: Head) -> Checked<bool> {
        let rules = grammar.rules(head)?;
        grammar.terms.budget.spend(rules.len())?;
        Ok(self.goal.map_or(rules.is_empty(), |goal| rules.iter().any(|rule| rule.0 == goal)))
    }

    fn after(&self, grammar: &mut Grammar, (action, target): (Action, Term)) -> Checked<BTreeMap<End, BigUint>> {
        self.from(grammar, target, BigUint::from(!grammar.is_silent(action)))
    }

    /// By the table, the least lengths from `root` to the goal and to each of its variables, plus `start`.
    fn from(&self, grammar: &mut Grammar, root: Term, start: BigUint) -> Checked<BTreeMap<End, BigUint>> {
        let mut ends = BTreeMap::new();
        let mut pending = BTreeMap::from([(root, start)]);
        // A term is greater than its arguments, so all ways into the greatest have been seen.
        while let Some((term, length)) = pending.pop_last() {
            let arguments = grammar.terms.arguments(term).to_vec();
            let head = match grammar.terms.shape(term) {
                Shape::App(head) => head,
                Shape::Var(variable) => {
                    lower(&mut ends, Some(variable), length);
                    continue;
                }
                Shape::Any => return Err(Fault::AnyOutsidePattern),
            };
            if self.is_goal(grammar, head)? {
                lower(&mut ends, None, length.clone());
            }
            grammar.terms.budget.spend(1 + arguments.len())?;
            for end in (0..arguments.len() as u32).map(Some).chain([None]) {
                let Some(least) = self.least.get(&(head, end)) else { continue };
                let sum = &length + least;
                // Any sum may be kept: here, in the table, or as evidence.
                grammar.terms.budget.store(sum.iter_u32_digits().len())?;
                match end {
                    Some(position) => lower(&mut pending, arguments[position as usize], sum),
                    None => lower(&mut ends, None, sum),
                }
            }
        }
        Ok(ends)
    }
}

fn lower<K: Ord>(lengths: &mut BTreeMap<K, BigUint>, key: K, length: BigUint) {
    if lengths.get(&key).is_none_or(|known| length < *known) {
        lengths.insert(key, length);
    }
}
