//! Serves a goal by several lemmas in a row, where one of its own would be yet another on the same heads.
//!
//! A lemma that only rearranges arguments rewrites one side, first to the other side's head, and then so that ever
//! more arguments agree, from left to right. For permutations this is the sifting of Sims, and n² lemmas serve for n!.

use super::Unifier;
use super::descent::Generalisation;
use super::graph::GoalId;
use super::index::Key;
use super::lemma::{Kind, LemmaId};
use crate::engine::meter::Metered;
use crate::engines::search::terms::Term;
use crate::engines::search::tuning::{LEMMAS_BEFORE_SIFTING, REWRITING_LEMMAS};

impl Unifier<'_, '_, '_> {
    pub(super) fn sift(&mut self, goal: GoalId, generalisations: &[Generalisation]) -> Metered<bool> {
        let general = &generalisations[0];
        let Key::Heads(heads) = general.key else { return Ok(false) };
        let family = self.state.index.family(general.key).iter().copied();
        let family: Vec<LemmaId> = family.filter(|&lemma| self.state.graph.lemma(lemma).is_alive).collect();
        self.meter.spend(family.len() / 4)?;
        if family.len() < LEMMAS_BEFORE_SIFTING {
            return Ok(false);
        }
        let (context, mut sides) = self.state.statement_of(goal);
        sides.rotate_left(general.is_flipped.into());
        let middle = if heads[0] == heads[1] {
            self.nearer(context, sides, &family)?
        } else {
            self.with_other_head(context, sides, &family)?
        };
        Ok(middle.map(|middle| self.go_via(goal, middle)).is_some())
    }

    /// What one of the sides becomes by a lemma.
    fn with_other_head(&mut self, context: LemmaId, sides: [Term; 2], family: &[LemmaId]) -> Metered<Option<Term>> {
        for (&lemma, from) in family.iter().rev().take(REWRITING_LEMMAS).flat_map(|lemma| [(lemma, 0), (lemma, 1)]) {
            if let Some(middle) = self.rewrite(lemma, from, [sides[from], sides[1 - from]])
                && middle != sides[1 - from]
                && self.study(context, [middle, sides[1 - from]])?
            {
                return Ok(Some(middle));
            }
        }
        Ok(None)
    }

    /// A term like `source` whose arguments agree with those of `target` for longer.
    fn nearer(&mut self, context: LemmaId, [source, target]: [Term; 2], family: &[LemmaId]) -> Metered<Option<Term>> {
        let agreed = self.agreement(context, [source, target], 0)?;
        let mut arguments = self.oracle.grammar.terms.arguments(source).to_vec();
        if agreed == arguments.len() {
            return Ok(None);
        }
        for (&lemma, from) in family.iter().flat_map(|lemma| [(lemma, 0), (lemma, 1)]) {
            if let Some(middle) = self.rewrite(lemma, from, [source, target])
                && middle != target
                && self.agreement(context, [middle, target], 0)? > agreed
                && self.study(context, [middle, target])?
            {
                return Ok(Some(middle));
            }
        }
        // If one argument can be changed alone, the lemma for that serves whatever the others are.
        let terms = &mut self.oracle.grammar.terms;
        arguments[agreed] = terms.arguments(target)[agreed];
        let middle = terms.make(terms.shape(source), &arguments);
        let is_last = self.agreement(context, [middle, target], agreed)? == arguments.len();
        Ok((!is_last && self.study(context, [middle, target])?).then_some(middle))
    }

    /// The first position from `start` on at which the arguments seem to differ, or their number.
    fn agreement(&mut self, context: LemmaId, pair: [Term; 2], start: usize) -> Metered<usize> {
        let arity = self.oracle.grammar.terms.arguments(pair[0]).len();
        for position in start..arity {
            if !self.glance(context, pair.map(|side| self.oracle.grammar.terms.arguments(side)[position]))? {
                return Ok(position);
            }
        }
        Ok(arity)
    }

    /// The lemma's other side, where its side `from` is `source`, if its conditions only say which arguments go
    /// where. Those that they leave open are taken from `target`.
    fn rewrite(&mut self, lemma: LemmaId, from: usize, [source, target]: [Term; 2]) -> Option<Term> {
        let lemma = self.state.graph.lemma(lemma);
        let terms = &mut self.oracle.grammar.terms;
        if !lemma.conditions.iter().all(|condition| condition.kind == Kind::Binds && condition.value.is_variable()) {
            return None;
        }
        let mut known = vec![None; lemma.values.len()];
        for (&variable, &argument) in terms.arguments(lemma.sides[from]).iter().zip(terms.arguments(source)) {
            if *known[lemma.resolve(variable).index()].get_or_insert(argument) != argument {
                return None;
            }
        }
        let variables = terms.arguments(lemma.sides[1 - from]).iter().zip(terms.arguments(target));
        let arguments: Vec<Term> =
            variables.map(|(&variable, &own)| *known[lemma.resolve(variable).index()].get_or_insert(own)).collect();
        Some(terms.make(terms.shape(target), &arguments))
    }
}
