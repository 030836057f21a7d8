//! How the words of a symbol begin, or end: Greibach's normal form, found on demand by the left-corner transform.
//!
//! A *corner* of a form is a symbol that only nullable symbols precede. Nonterminals that are corners of each other's
//! bodies make up a *component*. A word of its member X begins with a word of a corner outside the component and that
//! corner's tail, which together are a word of some member W. What remains is a word of the *rest* of X after W: a new,
//! right-recursive nonterminal that spells the tails on the way up from W to X.

use std::rc::Rc;

use foldhash::fast::FixedState;
use foldhash::{HashMap, HashSet};
use indexmap::IndexSet;

use super::{End, Form, Grammar, Sum, Symbol, sum};
use crate::collections::recursion::deeper;
use crate::engine::meter::{Meter, Metered};

/// `body`, of `parent`, is some nullable symbols, then `corner`, then `tail`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Edge {
    pub parent: Symbol,
    pub body: Form,
    pub corner: Symbol,
    pub tail: Form,
}

pub struct Component {
    pub members: IndexSet<Symbol, FixedState>,
    /// The members' edges whose corner is a member.
    pub inner: Vec<Edge>,
    /// Their other edges.
    pub outer: Vec<Edge>,
}

impl Component {
    /// Whether it is left-recursive by more than rules `X -> Y`. If not, every rest is the empty form.
    pub fn has_rests(&self) -> bool {
        self.inner.iter().any(|edge| edge.tail != Form::EMPTY)
    }

    pub fn position(&self, member: Symbol) -> u32 {
        self.members.get_index_of(&member).expect("a member of the component") as u32
    }
}

/// One way for a word of a symbol to begin: `letter`, and then a word of `after`.
#[derive(Clone, Copy)]
pub struct Opening {
    pub letter: Symbol,
    pub after: Form,
    /// None for a letter's own opening.
    pub entry: Option<Entry>,
}

/// A way into a component: an outer edge, and the position of one of its corner's openings.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Entry {
    pub edge: Edge,
    pub opening: usize,
}

/// What is known so far, for each [`End`].
#[derive(Default)]
pub(super) struct Corners {
    components: HashMap<(End, Symbol), Rc<Component>>,
    /// The first of a nonterminal's rests. They are in the order of its component's members.
    rests: HashMap<(End, Symbol), Symbol>,
    openings: HashMap<(End, Symbol), Rc<[Opening]>>,
}

impl Grammar {
    /// Each corner of the form, with its tail.
    pub fn corners(&mut self, end: End, form: Form) -> Vec<(Symbol, Form)> {
        let mut symbols = self.symbols(form);
        if end == End::Back {
            symbols.reverse();
        }
        let count = symbols.iter().position(|&symbol| self.least_of(symbol) > 0).map_or(symbols.len(), |at| at + 1);
        (0..count).map(|at| (symbols[at], self.cut(end, form, at + 1).1)).collect()
    }

    pub fn component(&mut self, end: End, nonterminal: Symbol, meter: &mut Meter) -> Metered<Rc<Component>> {
        if let Some(component) = self.corners.components.get(&(end, nonterminal)) {
            return Ok(component.clone());
        }
        let edges = self.edges_below(end, nonterminal, meter)?;
        let mut parents: HashMap<Symbol, Vec<Symbol>> = HashMap::default();
        edges.iter().for_each(|edge| parents.entry(edge.corner).or_default().push(edge.parent));
        let mut members: IndexSet<Symbol, FixedState> = [nonterminal].into_iter().collect();
        let mut next = 0;
        while let Some(member) = members.get_index(next) {
            members.extend(parents.remove(member).unwrap_or_default());
            next += 1;
        }
        let own = edges.into_iter().filter(|edge| members.contains(&edge.parent));
        let (inner, outer) = own.partition(|edge| members.contains(&edge.corner));
        let component = Rc::new(Component { members, inner, outer });
        self.corners.components.extend(component.members.iter().map(|&member| ((end, member), component.clone())));
        Ok(component)
    }

    /// The edges that can be reached from the nonterminal, without entering a component that is known.
    fn edges_below(&mut self, end: End, nonterminal: Symbol, meter: &mut Meter) -> Metered<Vec<Edge>> {
        let mut edges = Vec::new();
        let mut seen = HashSet::from_iter([nonterminal]);
        let mut pending = vec![nonterminal];
        while let Some(parent) = pending.pop() {
            for &body in self.bodies(parent).iter() {
                for (corner, tail) in self.corners(end, body) {
                    meter.spend(4)?;
                    edges.push(Edge { parent, body, corner, tail });
                    if !self.corners.components.contains_key(&(end, corner)) && seen.insert(corner) {
                        pending.push(corner);
                    }
                }
            }
        }
        Ok(edges)
    }

    /// What is left of a word of the member `whole`, once one of the member `part` has been read at this end.
    pub fn rest(
        &mut self,
        end: End,
        component: &Component,
        whole: Symbol,
        part: Symbol,
        meter: &mut Meter,
    ) -> Metered<Form> {
        if !component.has_rests() {
            return Ok(Form::EMPTY);
        }
        if let Some(first) = self.corners.rests.get(&(end, whole)) {
            return Ok(self.single(first + component.position(part)));
        }
        let first = self.symbol_count();
        let mut bodies = vec![Vec::new(); component.members.len()];
        bodies[component.position(whole) as usize].push(Form::EMPTY);
        for edge in &component.inner {
            let above = self.single(first + component.position(edge.parent));
            bodies[component.position(edge.corner) as usize].push(self.join(end, edge.tail, above));
        }
        self.define(bodies, meter)?;
        self.corners.rests.insert((end, whole), first);
        Ok(self.single(first + component.position(part)))
    }

    /// All ways for a word of the symbol to begin, ordered by letter.
    pub fn openings(&mut self, end: End, symbol: Symbol, meter: &mut Meter) -> Metered<Rc<[Opening]>> {
        if let Some(openings) = self.corners.openings.get(&(end, symbol)) {
            return Ok(openings.clone());
        }
        let mut openings = Vec::new();
        if self.is_letter(symbol) {
            openings.push(Opening { letter: symbol, after: Form::EMPTY, entry: None });
        } else {
            let component = self.component(end, symbol, meter)?;
            for &edge in &component.outer {
                let below = deeper(|| self.openings(end, edge.corner, meter))?;
                let rest = self.rest(end, &component, symbol, edge.parent, meter)?;
                let beyond = self.join(end, edge.tail, rest);

                for (opening, first) in below.iter().enumerate() {
                    let after = self.join(end, first.after, beyond);
                    meter.spend(2 + self.len(after))?;
                    openings.push(Opening { letter: first.letter, after, entry: Some(Entry { edge, opening }) });
                }
            }
        }
        openings.sort_by_key(|opening| (opening.letter, opening.after));
        openings.dedup_by_key(|opening| (opening.letter, opening.after));
        Ok(self.corners.openings.entry((end, symbol)).or_insert(openings.into()).clone())
    }

    /// For each letter that a word of these forms has at this end, in order: what is left of those words.
    pub fn derivatives(&mut self, end: End, forms: &[Form], meter: &mut Meter) -> Metered<Vec<(Symbol, Sum)>> {
        let mut moves = Vec::new();
        for &form in forms {
            for (corner, tail) in self.corners(end, form) {
                let openings = self.openings(end, corner, meter)?;
                meter.spend(4 + 2 * openings.len())?;
                moves.extend(openings.iter().map(|opening| (opening.letter, self.join(end, opening.after, tail))));
            }
        }
        moves.sort_unstable();
        let by_letter = moves.chunk_by(|a, b| a.0 == b.0);
        Ok(by_letter.map(|moves| (moves[0].0, sum(moves.iter().map(|&(_, after)| after)))).collect())
    }
}
