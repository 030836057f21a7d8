//! One context-free grammar for both sides of a claim.
//!
//! Every nonterminal has a word. Nonterminals are added as the search needs them, and never change afterwards.

pub(super) mod corners;
mod simplify;
pub(super) mod triples;

use std::rc::Rc;

use foldhash::fast::FixedState;
use indexmap::IndexSet;
use smallvec::SmallVec;

use self::corners::Corners;
use crate::engine::meter::{Meter, Metered};

/// A letter or a nonterminal. The letters come first, with the numbers that the statement gives them.
pub(super) type Symbol = u32;
pub(super) type Symbols = SmallVec<[Symbol; 12]>;

/// A sequence of symbols. Equal sequences are one form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Form(u32);

impl Form {
    pub const EMPTY: Self = Self(0);
}

/// A union of forms: ascending, without repeats.
pub(super) type Sum = SmallVec<[Form; 4]>;

pub(super) fn sum(forms: impl IntoIterator<Item = Form>) -> Sum {
    let mut sum: Sum = forms.into_iter().collect();
    sum.sort_unstable();
    sum.dedup();
    sum
}

/// The end from which a form or a word is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum End {
    Front,
    Back,
}

struct Definition {
    bodies: Rc<[Form]>,
    /// The length of a shortest word.
    least: u64,
    /// The body that a shortest word comes from. Following these never leads back to a nonterminal.
    least_body: Form,
}

pub(super) struct Grammar {
    letters: u32,
    definitions: Vec<Definition>,
    forms: IndexSet<Symbols, FixedState>,
    corners: Corners,
}

impl Grammar {
    pub fn new(letters: u32) -> Self {
        let letter = |_| Definition { bodies: Rc::new([]), least: 1, least_body: Form::EMPTY };
        let forms = [Symbols::new()].into_iter().collect();
        Self { letters, definitions: (0..letters).map(letter).collect(), forms, corners: Corners::default() }
    }

    /// The number of symbols, and so the next nonterminal.
    pub fn symbol_count(&self) -> Symbol {
        self.definitions.len() as Symbol
    }

    /// Adds nonterminals with these bodies, numbered from [`Self::symbol_count`]. A body `X` of `X` is left out.
    /// If the meter stops it, none is added.
    pub fn define(&mut self, nonterminals: Vec<Vec<Form>>, meter: &mut Meter) -> Metered<()> {
        let first = self.symbol_count();
        for bodies in nonterminals {
            let itself = self.single(self.symbol_count());
            let bodies = sum(bodies.into_iter().filter(|&body| body != itself)).into_vec().into();
            self.definitions.push(Definition { bodies, least: u64::MAX, least_body: Form::EMPTY });
        }
        self.find_shortest_words(first, meter).inspect_err(|_| self.definitions.truncate(first as usize))
    }

    fn find_shortest_words(&mut self, first: Symbol, meter: &mut Meter) -> Metered<()> {
        let mut has_improved = true;
        while std::mem::take(&mut has_improved) {
            for nonterminal in (first..self.symbol_count()).rev() {
                for &body in self.bodies(nonterminal).iter() {
                    meter.spend(1)?;
                    let least = self.least(body);
                    let definition = &mut self.definitions[nonterminal as usize];
                    if least < definition.least {
                        definition.least = least;
                        definition.least_body = body;
                        has_improved = true;
                    }
                }
            }
        }
        Ok(())
    }

    pub fn is_letter(&self, symbol: Symbol) -> bool {
        symbol < self.letters
    }

    pub fn bodies(&self, symbol: Symbol) -> Rc<[Form]> {
        self.definitions[symbol as usize].bodies.clone()
    }

    pub fn least_body(&self, nonterminal: Symbol) -> Form {
        self.definitions[nonterminal as usize].least_body
    }

    /// The length of the symbol's shortest word.
    pub fn least_of(&self, symbol: Symbol) -> u64 {
        self.definitions[symbol as usize].least
    }

    /// The length of the form's shortest word.
    pub fn least(&self, form: Form) -> u64 {
        self.view(form).iter().fold(0, |total: u64, &symbol| total.saturating_add(self.least_of(symbol)))
    }

    pub fn is_nullable(&self, form: Form) -> bool {
        self.view(form).iter().all(|&symbol| self.least_of(symbol) == 0)
    }

    pub fn view(&self, form: Form) -> &[Symbol] {
        &self.forms[form.0 as usize]
    }

    /// A copy of [`Self::view`], which leaves the grammar free to grow.
    pub fn symbols(&self, form: Form) -> Symbols {
        Symbols::from_slice(self.view(form))
    }

    pub fn len(&self, form: Form) -> usize {
        self.view(form).len()
    }

    pub fn form(&mut self, symbols: &[Symbol]) -> Form {
        self.intern(Symbols::from_slice(symbols))
    }

    fn intern(&mut self, symbols: Symbols) -> Form {
        Form(self.forms.insert_full(symbols).0 as u32)
    }

    pub fn single(&mut self, symbol: Symbol) -> Form {
        self.form(&[symbol])
    }

    pub fn concat(&mut self, parts: &[Form]) -> Form {
        let mut symbols = Symbols::new();
        parts.iter().for_each(|&part| symbols.extend_from_slice(self.view(part)));
        self.intern(symbols)
    }

    /// The form that has `near` at this end, and `far` beyond it.
    pub fn join(&mut self, end: End, near: Form, far: Form) -> Form {
        match end {
            _ if far == Form::EMPTY => near,
            _ if near == Form::EMPTY => far,
            End::Front => self.concat(&[near, far]),
            End::Back => self.concat(&[far, near]),
        }
    }

    /// The `count` symbols at this end of the form, and the others.
    pub fn cut(&mut self, end: End, form: Form, count: usize) -> (Form, Form) {
        let symbols = self.symbols(form);
        let (front, back) = symbols.split_at(if end == End::Front { count } else { symbols.len() - count });
        let (front, back) = (self.form(front), self.form(back));
        if end == End::Front { (front, back) } else { (back, front) }
    }

    /// The form with `by` in place of the symbols at these positions.
    pub fn splice(&mut self, form: Form, positions: std::ops::Range<usize>, by: Form) -> Form {
        let symbols = self.view(form);
        let mut spliced = Symbols::from_slice(&symbols[..positions.start]);
        spliced.extend_from_slice(self.view(by));
        spliced.extend_from_slice(&symbols[positions.end..]);
        self.intern(spliced)
    }

    /// The form with `by` in place of each occurrence of the symbol.
    pub fn replace(&mut self, form: Form, symbol: Symbol, by: Form) -> Form {
        let mut replaced = Symbols::new();
        for other in self.view(form) {
            replaced.extend_from_slice(if *other == symbol { self.view(by) } else { std::slice::from_ref(other) });
        }
        self.intern(replaced)
    }
}
