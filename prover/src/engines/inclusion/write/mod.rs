//! Writes what the search has found as a proof about terms.
//!
//! Each symbol of the grammar becomes an auxiliary head with one argument, so that the form `A b` is the term
//! `A(b(x))`. `facts` has the algebra of inclusions between forms. With it `steps` proves the search's steps, and
//! `openings` and `rests` prove the left-corner transform. `triples` ties the grammar to the automaton.

mod facts;
mod openings;
mod rests;
mod steps;
mod triples;

use foldhash::HashMap;
use foldhash::fast::FixedState;
use indexmap::IndexSet;
use pdacert_certs::inclusion::{GoalRef, Inclusion};
use pdacert_certs::proof::{AuxHead, Head, Node, TermRef};

use self::facts::Fact;
use super::draft::Draft;
use super::grammar::corners::{Edge, Entry};
use super::grammar::triples::{Translation, Triple};
use super::grammar::{Form, Grammar, Symbol};
use super::search::goals::{GoalId, Goals};
use crate::engine::meter::{Meter, Metered};
use crate::pda::Label;

/// A goal that is stated when it is first cited, and proved later. So lemmas may cite each other in cycles.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Lemma {
    /// A goal of the search.
    Found(GoalId),
    /// The empty form is included in this nonterminal.
    Vanishes(Symbol),
    /// The nonterminal is included in its openings, and the empty form if it is nullable.
    Opens(Symbol),
    /// The opening at this position is included in the nonterminal.
    Opening(Symbol, usize),
    /// The rest of the edge's corner after this member, and then the edge's tail, is a rest of the edge's parent.
    RestGrows(Symbol, Edge),
    /// The rest of `whole` after `part` is a climb from `part` to `whole`.
    RestClimbs { whole: Symbol, part: Symbol },
    /// The edge's tail, and then a climb from its parent to this member, is a climb from its corner.
    ClimbGrows(Edge, Symbol),
    /// The entry, and then a climb from its member to this one, is included in this one.
    Arrives(Entry, Symbol),
    /// The head is included in the images of its triples.
    HeadInImages(Head),
    /// The image of this triple is included in its head.
    ImageInHead(Head, Triple),
}

struct Writer<'w, 'm> {
    translation: Translation,
    goals: Goals,
    draft: Draft,
    /// The symbols that have an auxiliary head, in the order of those.
    heads: IndexSet<Symbol, FixedState>,
    lemmas: HashMap<Lemma, GoalRef>,
    unproved: Vec<(Lemma, GoalRef)>,
    /// For a member of a component, the first of the climbs from it. They are in the order of the members.
    climbs: HashMap<Symbol, Symbol>,
    /// The proofs that a term is included in the images of its paths.
    descents: HashMap<TermRef, GoalRef>,
    meter: &'w mut Meter<'m>,
}

/// The proof of the claim, once the roots for the left and for the right side are proved.
pub(super) fn write(
    translation: Translation,
    goals: Goals,
    roots: &[Vec<GoalId>; 2],
    meter: &mut Meter,
) -> Metered<Inclusion> {
    let [left, right] = translation.sides;
    let mut writer = Writer {
        translation,
        goals,
        draft: Draft::default(),
        heads: IndexSet::default(),
        lemmas: HashMap::default(),
        unproved: Vec::new(),
        climbs: HashMap::default(),
        descents: HashMap::default(),
        meter,
    };
    let conclusions = [writer.conclude(left, right, &roots[0])?, writer.conclude(right, left, &roots[1])?];
    while let Some((lemma, goal)) = writer.unproved.pop() {
        writer.prove(lemma, goal)?;
    }
    let auxiliary = writer.auxiliary_heads()?;
    let mut proof = writer.draft.finish(conclusions.map(Some), writer.meter)?;
    let heads = (0..).map(Head::Aux).zip(&writer.heads);
    let reading = heads.clone().filter(|&(_, &symbol)| writer.goals.grammar.least_of(symbol) > 0);
    proof.reading = reading.map(|(head, _)| head).collect();
    proof.returning = heads.map(|(head, _)| head).collect();
    proof.auxiliary = auxiliary;
    proof.terms = writer.translation.terms.into_nodes();
    Ok(proof)
}

impl Writer<'_, '_> {
    fn grammar(&mut self) -> &mut Grammar {
        &mut self.goals.grammar
    }

    fn variable(&mut self, number: u32) -> TermRef {
        self.translation.terms.intern(Node::Var(number))
    }

    /// The term that reads a word of the form, and goes on as `below`.
    fn term_over(&mut self, form: Form, below: TermRef) -> TermRef {
        self.goals.grammar.view(form).iter().rev().fold(below, |below, &symbol| {
            let head = Head::Aux(self.heads.insert_full(symbol).0 as u32);
            self.translation.terms.apply(head, vec![below])
        })
    }

    fn term(&mut self, form: Form) -> TermRef {
        let variable = self.variable(0);
        self.term_over(form, variable)
    }

    fn terms(&mut self, forms: &[Form]) -> Vec<TermRef> {
        forms.iter().map(|&form| self.term(form)).collect()
    }

    /// The goal of a lemma, which has these two sides.
    fn state(&mut self, lemma: Lemma, left: TermRef, right: Vec<TermRef>) -> GoalRef {
        *self.lemmas.entry(lemma).or_insert_with(|| {
            let goal = self.draft.state(left, right);
            self.unproved.push((lemma, goal));
            goal
        })
    }

    /// The same for a lemma about forms.
    fn cite(&mut self, lemma: Lemma, left: Form, right: &[Form]) -> Fact {
        if right.contains(&left) {
            return Fact::same(left);
        }
        let left_term = self.term(left);
        let right_terms = self.terms(right);
        Fact { left, right: right.into(), goal: Some(self.state(lemma, left_term, right_terms)) }
    }

    fn prove(&mut self, lemma: Lemma, goal: GoalRef) -> Metered<()> {
        let proved = match lemma {
            Lemma::Found(found) => self.prove_found(found)?.goal,
            Lemma::Vanishes(nonterminal) => self.prove_vanishes(nonterminal)?.goal,
            Lemma::Opens(nonterminal) => self.prove_opens(nonterminal)?.goal,
            Lemma::Opening(nonterminal, position) => self.prove_opening(nonterminal, position)?.goal,
            Lemma::RestGrows(part, edge) => self.prove_rest_grows(part, edge)?.goal,
            Lemma::RestClimbs { whole, part } => self.prove_rest_climbs(whole, part)?.goal,
            Lemma::ClimbGrows(edge, top) => self.prove_climb_grows(edge, top)?.goal,
            Lemma::Arrives(entry, top) => self.prove_arrives(entry, top)?.goal,
            Lemma::HeadInImages(head) => Some(self.prove_head_in_images(head)?),
            Lemma::ImageInHead(head, triple) => Some(self.prove_image_in_head(head, triple)?),
        };
        self.draft.prove(goal, self.draft.method_of(proved));
        Ok(())
    }

    /// A letter reads itself, and a nonterminal moves silently to each body.
    fn auxiliary_heads(&mut self) -> Metered<Vec<AuxHead>> {
        let mut heads = Vec::new();
        while let Some(&symbol) = self.heads.get_index(heads.len()) {
            let rules: Vec<_> = match self.grammar().is_letter(symbol) {
                true => vec![(Label::Letter(symbol), self.variable(0))],
                false => self.grammar().bodies(symbol).iter().map(|&body| (Label::Tau, self.term(body))).collect(),
            };
            self.meter.spend(4 * rules.len())?;
            heads.push(AuxHead { arity: 1, rules });
        }
        Ok(heads)
    }
}
