//! Shrinks the grammar of triples: inlines a nonterminal with one body, and merges those whose bodies are alike.

use foldhash::HashMap;

use super::super::tuning::LONGEST_INLINED;
use super::triples::Production;
use super::{Form, Grammar, Symbol};
use crate::collections::recursion::deeper;
use crate::engine::meter::{Meter, Metered};
use crate::pda::Label;

type Body = Vec<Symbol>;

/// The symbols are the letters, and then the triples.
struct Simplifier {
    /// By symbol, for the nonterminals that are left.
    bodies: Vec<Vec<Body>>,
    /// By symbol: what has taken its place.
    replacements: Vec<Option<Body>>,
    /// The nonterminals that are left.
    live: Vec<Symbol>,
}

/// Adds the simplified nonterminals to a grammar that has only letters. Returns the form for each triple.
pub(super) fn simplify(
    productions: &[Vec<Production>],
    grammar: &mut Grammar,
    meter: &mut Meter,
) -> Metered<Vec<Form>> {
    let letters = grammar.symbol_count();
    let body = |production: &Production| {
        let letter = if let Label::Letter(letter) = production.label { Some(letter) } else { None };
        letter.into_iter().chain(production.path.iter().map(|&triple| letters + triple as Symbol)).collect()
    };
    let mut bodies = vec![Vec::new(); letters as usize];
    bodies.extend(productions.iter().map(|productions| productions.iter().map(body).collect()));
    let triples = letters..bodies.len() as Symbol;
    let live = triples.clone().filter(|&triple| !bodies[triple as usize].is_empty()).collect();
    let mut simplifier = Simplifier { replacements: vec![None; bodies.len()], bodies, live };
    while simplifier.inline(meter)? || simplifier.merge(meter)? {}

    let mut numbers: Vec<Symbol> = (0..triples.end).collect();
    for (number, &nonterminal) in (letters..).zip(&simplifier.live) {
        numbers[nonterminal as usize] = number;
    }
    let mut form = |body: &[Symbol]| {
        let symbols: Body = simplifier.expand(body, meter)?.iter().map(|&symbol| numbers[symbol as usize]).collect();
        Ok(grammar.form(&symbols))
    };
    let mut definitions = Vec::new();
    for &nonterminal in &simplifier.live {
        definitions
            .push(simplifier.bodies[nonterminal as usize].iter().map(|body| form(body)).collect::<Metered<_>>()?);
    }
    // A triple without productions is on no path, so its image does not matter.
    let is_used = |triple: Symbol| !productions[(triple - letters) as usize].is_empty();
    let images = triples.map(|triple| if is_used(triple) { form(&[triple]) } else { Ok(Form::EMPTY) }).collect();
    grammar.define(definitions, meter)?;
    images
}

impl Simplifier {
    /// The body with all replacements made.
    fn expand(&self, body: &[Symbol], meter: &mut Meter) -> Metered<Body> {
        let mut expanded = Vec::new();
        for &symbol in body {
            match &self.replacements[symbol as usize] {
                Some(replacement) => expanded.extend(deeper(|| self.expand(replacement, meter))?),
                None => expanded.push(symbol),
            }
        }
        meter.spend(1 + expanded.len())?;
        Ok(expanded)
    }

    /// Whether it has inlined any. If not, all bodies are up to date.
    fn inline(&mut self, meter: &mut Meter) -> Metered<bool> {
        // A nonterminal mostly comes before those in its bodies.
        for &nonterminal in self.live.iter().rev() {
            let bodies = self.bodies[nonterminal as usize].iter().map(|body| self.expand(body, meter));
            let bodies = distinct(bodies.collect::<Metered<_>>()?, nonterminal);
            if let [body] = &bodies[..]
                && body.len() <= LONGEST_INLINED
            {
                self.replacements[nonterminal as usize] = Some(body.clone());
            }
            self.bodies[nonterminal as usize] = bodies;
        }
        Ok(self.drop_replaced())
    }

    /// Refines one class of all nonterminals until the members of each have the same bodies, up to classes. A class
    /// goes by its first member. Returns whether any were merged.
    fn merge(&mut self, meter: &mut Meter) -> Metered<bool> {
        let mut classes: Vec<Symbol> = (0..self.bodies.len() as Symbol).collect();
        self.live.iter().for_each(|&nonterminal| classes[nonterminal as usize] = self.live[0]);
        loop {
            let mut firsts = HashMap::default();
            let mut refined = classes.clone();
            for &nonterminal in &self.live {
                let class = classes[nonterminal as usize];
                let bodies = &self.bodies[nonterminal as usize];
                meter.spend(2 + 2 * bodies.len())?;
                let bodies = bodies.iter().map(|body| body.iter().map(|&symbol| classes[symbol as usize]).collect());
                let signature = (class, distinct(bodies.collect(), class));
                refined[nonterminal as usize] = *firsts.entry(signature).or_insert(nonterminal);
            }
            if std::mem::replace(&mut classes, refined) == classes {
                break;
            }
        }
        for &nonterminal in self.live.iter().filter(|&&nonterminal| classes[nonterminal as usize] != nonterminal) {
            self.replacements[nonterminal as usize] = Some(vec![classes[nonterminal as usize]]);
        }
        Ok(self.drop_replaced())
    }

    fn drop_replaced(&mut self) -> bool {
        let before = self.live.len();
        self.live.retain(|&nonterminal| self.replacements[nonterminal as usize].is_none());
        self.live.len() < before
    }
}

/// The bodies in order, without repeats, and without the one that is just their own nonterminal.
fn distinct(mut bodies: Vec<Body>, nonterminal: Symbol) -> Vec<Body> {
    bodies.retain(|body| *body != [nonterminal]);
    bodies.sort_unstable();
    bodies.dedup();
    bodies
}
