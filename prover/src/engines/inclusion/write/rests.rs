//! Proves the left-corner transform: a member of a component, and then the rest of another after it, is in that other.
//!
//! A rest is right-recursive, and a derivation of the member is left-recursive, so no single induction relates them.
//! Between them stands the *climb* from one member to another: a left-recursive nonterminal with the words of the rest.
//! Each of its bodies ends in a form that reads a letter, which guards the induction. To make it so, a nullable tail is
//! replaced by its openings, and a member *rises* to another if edges with nullable tails lead there.

use foldhash::fast::FixedState;
use indexmap::IndexMap;

use super::super::grammar::corners::{Component, Edge, Entry};
use super::super::grammar::{End, Form, Sum, Symbol, sum};
use super::facts::Fact;
use super::{Lemma, Writer};
use crate::engine::meter::Metered;

impl Writer<'_, '_> {
    pub(super) fn rest(&mut self, whole: Symbol, part: Symbol) -> Metered<Form> {
        let component = self.component(whole)?;
        self.goals.grammar.rest(End::Front, &component, whole, part, self.meter)
    }

    /// The members that rise to `top`, each with the first edge on its way.
    fn risers(&mut self, top: Symbol) -> Metered<IndexMap<Symbol, Option<Edge>, FixedState>> {
        let component = self.component(top)?;
        let mut risers: IndexMap<_, _, _> = [(top, None)].into_iter().collect();
        let mut next = 0;
        while let Some((&parent, _)) = risers.get_index(next) {
            self.meter.spend(component.inner.len())?;
            for &edge in &component.inner {
                if edge.parent == parent && self.grammar().is_nullable(edge.tail) {
                    risers.entry(edge.corner).or_insert(Some(edge));
                }
            }
            next += 1;
        }
        Ok(risers)
    }

    /// The edge's corner and tail are included in `top`, to which its parent rises.
    pub(super) fn ascend(&mut self, edge: Edge, top: Symbol) -> Metered<Fact> {
        let risers = self.risers(top)?;
        let mut fact = self.follow(edge)?;
        let mut reached = edge.parent;
        while let Some(edge) = risers[&reached] {
            let corner = self.grammar().single(edge.corner);
            let vanishes = self.vanishes(edge.tail)?;
            for next in [self.within(corner, vanishes, Form::EMPTY)?, self.follow(edge)?] {
                fact = self.then(fact, next)?;
            }
            reached = edge.parent;
        }
        Ok(fact)
    }

    /// Forms that are not nullable, and have all words of the tail but the empty one.
    fn solid(&mut self, tail: Form) -> Metered<Sum> {
        if self.grammar().is_nullable(tail) { self.opening_forms(tail) } else { Ok(sum([tail])) }
    }

    /// The last stages of the climbs to `top`: an edge whose parent rises there, and a solid form of its tail.
    fn last_stages(&mut self, top: Symbol) -> Metered<Vec<(Edge, Form)>> {
        let risers = self.risers(top)?;
        let mut stages = Vec::new();
        for &edge in self.component(top)?.inner.iter().filter(|edge| risers.contains_key(&edge.parent)) {
            stages.extend(self.solid(edge.tail)?.into_iter().map(|form| (edge, form)));
        }
        Ok(stages)
    }

    fn climb(&mut self, bottom: Symbol, top: Symbol) -> Metered<Form> {
        let component = self.component(top)?;
        if !self.climbs.contains_key(&bottom) {
            // Finding the stages may add rests to the grammar, so the climbs get their numbers afterwards.
            let mut tops = Vec::new();
            for &top in &component.members {
                tops.push((self.risers(top)?.contains_key(&bottom), self.last_stages(top)?));
            }
            let first = self.grammar().symbol_count();
            let mut definitions = Vec::new();
            for (rises, stages) in tops {
                let mut bodies = Vec::from_iter(rises.then_some(Form::EMPTY));
                for (edge, form) in stages {
                    let below = self.grammar().single(first + component.position(edge.corner));
                    bodies.push(self.grammar().concat(&[below, form]));
                }
                definitions.push(bodies);
            }
            self.goals.grammar.define(definitions, self.meter)?;
            self.climbs.insert(bottom, first);
        }
        let climb = self.climbs[&bottom] + component.position(top);
        Ok(self.grammar().single(climb))
    }

    /// Of a body of a climb from `bottom`: the member that its inner climb goes to, and the form after that.
    fn stage(&mut self, component: &Component, bottom: Symbol, body: Form) -> Option<(Symbol, Form)> {
        let position = self.goals.grammar.view(body).first()? - self.climbs[&bottom];
        Some((component.members[position as usize], self.grammar().cut(End::Front, body, 1).1))
    }

    /// The edge that gives the rest of `whole` after `part` this body; none for the empty body.
    fn edge_of(&mut self, whole: Symbol, part: Symbol, body: Form) -> Metered<Option<Edge>> {
        for &edge in self.component(whole)?.inner.iter().filter(|edge| edge.corner == part) {
            let above = self.rest(whole, edge.parent)?;
            if self.grammar().concat(&[edge.tail, above]) == body {
                return Ok(Some(edge));
            }
        }
        Ok(None)
    }

    pub(super) fn rest_grows(&mut self, part: Symbol, edge: Edge) -> Metered<Fact> {
        let shorter = self.rest(edge.corner, part)?;
        let left = self.grammar().concat(&[shorter, edge.tail]);
        let right = self.rest(edge.parent, part)?;
        Ok(self.cite(Lemma::RestGrows(part, edge), left, &[right]))
    }

    pub(super) fn prove_rest_grows(&mut self, part: Symbol, edge: Edge) -> Metered<Fact> {
        let Fact { left, right, .. } = self.rest_grows(part, edge)?;
        self.induct(left, |writer, body| {
            let (tail, above) = match writer.edge_of(edge.corner, part, body)? {
                Some(first) => (first.tail, writer.rest_grows(first.parent, edge)?),
                None => {
                    let last = writer.rest(edge.parent, edge.parent)?;
                    (edge.tail, writer.rule(Form::EMPTY, last)?)
                }
            };
            let in_body = writer.within(tail, above, Form::EMPTY)?;
            writer.chain(in_body, |writer, body| writer.rule(body, right[0]))
        })
    }

    pub(super) fn rest_climbs(&mut self, whole: Symbol, part: Symbol) -> Metered<Fact> {
        let left = self.rest(whole, part)?;
        let right = self.climb(part, whole)?;
        Ok(self.cite(Lemma::RestClimbs { whole, part }, left, &[right]))
    }

    pub(super) fn prove_rest_climbs(&mut self, whole: Symbol, part: Symbol) -> Metered<Fact> {
        let Fact { left, right, .. } = self.rest_climbs(whole, part)?;
        self.induct(left, |writer, body| {
            let Some(edge) = writer.edge_of(whole, part, body)? else { return writer.rule(Form::EMPTY, right[0]) };
            let above = writer.rest_climbs(whole, edge.parent)?;
            let climbed = writer.within(edge.tail, above, Form::EMPTY)?;
            writer.chain(climbed, |writer, _| writer.climb_grows(edge, whole))
        })
    }

    fn climb_grows(&mut self, edge: Edge, top: Symbol) -> Metered<Fact> {
        let shorter = self.climb(edge.parent, top)?;
        let left = self.grammar().concat(&[edge.tail, shorter]);
        let right = self.climb(edge.corner, top)?;
        Ok(self.cite(Lemma::ClimbGrows(edge, top), left, &[right]))
    }

    pub(super) fn prove_climb_grows(&mut self, edge: Edge, top: Symbol) -> Metered<Fact> {
        let component = self.component(top)?;
        let Fact { left, right, .. } = self.climb_grows(edge, top)?;
        let position = self.grammar().len(edge.tail);
        self.by_cases(left, position, |writer, body| {
            let in_bodies = match writer.stage(&component, edge.parent, body) {
                Some((member, form)) => {
                    let below = writer.climb_grows(edge, member)?;
                    writer.within(Form::EMPTY, below, form)?
                }
                None => writer.first_stage(edge)?,
            };
            writer.chain(in_bodies, |writer, body| writer.rule(body, right[0]))
        })
    }

    /// The edge's tail is included in bodies of any climb from its corner to where its parent rises.
    fn first_stage(&mut self, edge: Edge) -> Metered<Fact> {
        let solid = if self.grammar().is_nullable(edge.tail) { self.open(edge.tail)? } else { Fact::same(edge.tail) };
        let on_the_spot = self.climb(edge.corner, edge.corner)?;
        self.chain(solid, |writer, form| {
            if form == Form::EMPTY {
                return Ok(Fact::same(form));
            }
            let stays = writer.rule(Form::EMPTY, on_the_spot)?;
            writer.within(Form::EMPTY, stays, form)
        })
    }

    pub(super) fn arrives(&mut self, entry: Entry, top: Symbol) -> Metered<Fact> {
        let parts = [self.entry_form(entry)?, self.climb(entry.edge.parent, top)?];
        let left = self.grammar().concat(&parts);
        let right = self.grammar().single(top);
        Ok(self.cite(Lemma::Arrives(entry, top), left, &[right]))
    }

    pub(super) fn prove_arrives(&mut self, entry: Entry, top: Symbol) -> Metered<Fact> {
        let component = self.component(top)?;
        let stages = self.last_stages(top)?;
        let left = self.arrives(entry, top)?.left;
        let position = self.grammar().len(left) - 1;
        self.by_cases(left, position, |writer, body| {
            let Some(stage) = writer.stage(&component, entry.edge.parent, body) else {
                return writer.enter_and_rise(entry, top);
            };
            let found = stages.iter().find(|&&(edge, form)| (edge.corner, form) == stage);
            let &(edge, form) = found.expect("each body of a climb comes from a stage");
            let factors = [writer.arrives(entry, edge.corner)?, writer.close(form, &[edge.tail])?];
            let in_edge = writer.product(factors)?;
            writer.chain(in_edge, |writer, _| writer.ascend(edge, top))
        })
    }
}
