//! Proves that a form has the same words as its openings, apart from the empty word.

use std::rc::Rc;

use foldhash::HashMap;

use super::super::grammar::corners::{Component, Edge, Entry, Opening};
use super::super::grammar::{End, Form, Sum, Symbol, sum};
use super::facts::Fact;
use super::{Lemma, Writer};
use crate::collections::recursion::deeper;
use crate::engine::meter::Metered;

impl Writer<'_, '_> {
    pub(super) fn component(&mut self, member: Symbol) -> Metered<Rc<Component>> {
        self.goals.grammar.component(End::Front, member, self.meter)
    }

    fn openings(&mut self, symbol: Symbol) -> Metered<Rc<[Opening]>> {
        self.goals.grammar.openings(End::Front, symbol, self.meter)
    }

    /// The opening as a form, followed by `tail`.
    fn spell(&mut self, opening: Opening, tail: Form) -> Form {
        let letter = self.grammar().single(opening.letter);
        self.grammar().concat(&[letter, opening.after, tail])
    }

    /// The openings of a form, as forms.
    pub(super) fn opening_forms(&mut self, form: Form) -> Metered<Sum> {
        let mut forms = Vec::new();
        for (corner, tail) in self.grammar().corners(End::Front, form) {
            forms.extend(self.openings(corner)?.iter().map(|&opening| self.spell(opening, tail)));
        }
        self.meter.spend(4 * forms.len())?;
        Ok(sum(forms))
    }

    /// The form is included in its openings, and the empty form if it is nullable.
    pub(super) fn open(&mut self, form: Form) -> Metered<Fact> {
        let symbols = self.grammar().symbols(form);
        if symbols.first().is_none_or(|&first| self.grammar().is_letter(first)) {
            return Ok(Fact::same(form));
        }
        let (first, tail) = self.grammar().cut(End::Front, form, 1);
        let mut right = self.opening_forms(first)?;
        right.extend(self.grammar().is_nullable(first).then_some(Form::EMPTY));
        let opens = self.cite(Lemma::Opens(symbols[0]), first, &right);
        self.compose(opens, tail, |writer, opened| match opened {
            Form::EMPTY => deeper(|| writer.open(tail)),
            _ => Ok(Fact::same(tail)),
        })
    }

    pub(super) fn prove_opens(&mut self, nonterminal: Symbol) -> Metered<Fact> {
        let component = self.component(nonterminal)?;
        let mut sources = HashMap::default();
        for &edge in component.inner.iter().chain(&component.outer).filter(|edge| edge.parent == nonterminal) {
            for &opening in self.openings(edge.corner)?.iter() {
                self.meter.spend(4)?;
                sources.insert(self.spell(opening, edge.tail), (edge, opening));
            }
        }
        let left = self.grammar().single(nonterminal);
        self.induct(left, |writer, body| {
            let opened = writer.open(body)?;
            writer.chain(opened, |writer, form| match sources.get(&form).filter(|_| component.has_rests()) {
                None => Ok(Fact::same(form)),
                Some(&(edge, Opening { entry: Some(entry), .. })) if component.members.contains(&edge.corner) => {
                    let entered = writer.entry_form(entry)?;
                    let grown = writer.rest_grows(entry.edge.parent, edge)?;
                    writer.within(entered, grown, Form::EMPTY)
                }
                Some(_) => {
                    let rest = writer.rest(nonterminal, nonterminal)?;
                    let ended = writer.rule(Form::EMPTY, rest)?;
                    writer.within(form, ended, Form::EMPTY)
                }
            })
        })
    }

    /// The form, which is an opening of one of these forms, is included in that.
    pub(super) fn close(&mut self, opened: Form, forms: &[Form]) -> Metered<Fact> {
        if forms.contains(&opened) {
            return Ok(Fact::same(opened));
        }
        for &form in forms {
            for (count, (corner, tail)) in self.grammar().corners(End::Front, form).into_iter().enumerate() {
                let openings = self.openings(corner)?;
                self.meter.spend(4 * openings.len())?;
                if let Some(position) = openings.iter().position(|&opening| self.spell(opening, tail) == opened) {
                    let (skipped, _) = self.grammar().cut(End::Front, form, count);
                    let factors = [self.vanishes(skipped)?, self.opening(corner, position)?, Fact::same(tail)];
                    return self.product(factors);
                }
            }
        }
        unreachable!("the form is an opening of one of the others")
    }

    /// The symbol's opening at this position is included in it.
    fn opening(&mut self, symbol: Symbol, position: usize) -> Metered<Fact> {
        let opening = self.openings(symbol)?[position];
        let left = self.spell(opening, Form::EMPTY);
        let right = self.grammar().single(symbol);
        Ok(self.cite(Lemma::Opening(symbol, position), left, &[right]))
    }

    pub(super) fn prove_opening(&mut self, nonterminal: Symbol, position: usize) -> Metered<Fact> {
        let entry = self.openings(nonterminal)?[position].entry.expect("a nonterminal's opening has an entry");
        if !self.component(nonterminal)?.has_rests() {
            return self.enter_and_rise(entry, nonterminal);
        }
        let entered = self.entry_form(entry)?;
        let climbs = self.rest_climbs(nonterminal, entry.edge.parent)?;
        let climbed = self.within(entered, climbs, Form::EMPTY)?;
        self.chain(climbed, |writer, _| writer.arrives(entry, nonterminal))
    }

    /// The opening of the entry's corner, followed by the corner's tail.
    pub(super) fn entry_form(&mut self, entry: Entry) -> Metered<Form> {
        let opening = self.openings(entry.edge.corner)?[entry.opening];
        Ok(self.spell(opening, entry.edge.tail))
    }

    /// The entry's form is included in `top`, to which its member rises without a letter.
    pub(super) fn enter_and_rise(&mut self, entry: Entry, top: Symbol) -> Metered<Fact> {
        let opening = self.opening(entry.edge.corner, entry.opening)?;
        let in_corner = self.within(Form::EMPTY, opening, entry.edge.tail)?;
        self.chain(in_corner, |writer, _| writer.ascend(entry.edge, top))
    }

    /// The edge's corner and tail are included in its parent.
    pub(super) fn follow(&mut self, edge: Edge) -> Metered<Fact> {
        let count = self.grammar().len(edge.body) - self.grammar().len(edge.tail) - 1;
        let (skipped, kept) = self.grammar().cut(End::Front, edge.body, count);
        let vanishes = self.vanishes(skipped)?;
        let in_body = self.within(Form::EMPTY, vanishes, kept)?;
        let parent = self.grammar().single(edge.parent);
        self.chain(in_body, |writer, _| writer.rule(edge.body, parent))
    }
}
