//! The largest base that passes: start from all pairs, and drop one only if no answer is found or the checker objects.

use std::collections::{BTreeMap, BTreeSet};

use pdacert_certs::proof::*;
use pdacert_certs::statement::Claim;
use pdacert_check::{Action, Checker, Place, Shape, Term};

use super::Tally;
use super::workshop::Workshop;

/// Derives what it can from a base. It tries low grades first, and then offers whatever it has.
pub struct Deriver<'a> {
    pub shop: Workshop<'a>,
    /// The two sides, and whether the pair claims to be lockstep.
    pairs: Vec<(Term, Term, bool)>,
    pub tableau: Tableau,
    derived: BTreeMap<(Term, Term, bool), Option<StepRef>>,
}

impl<'a> Deriver<'a> {
    /// The largest base over the terms that the checker lets pass. `trivial` is a claim with equal sides.
    pub fn largest(
        shop: Workshop<'a>,
        auxiliary: Vec<AuxHead>,
        terms: &[Term],
        mut lockstep: impl FnMut() -> bool,
        (checker, trivial): (&Checker, &Claim),
        tally: &mut Tally,
    ) -> Self {
        let pairs = terms.iter().enumerate().flat_map(|(i, &s)| terms[..i].iter().map(move |&t| (s, t)));
        let pairs = pairs.map(|(s, t)| (s, t, lockstep())).collect();
        let tableau = Tableau { auxiliary, ..Tableau::default() };
        let mut this = Self { shop, pairs, tableau, derived: BTreeMap::new() };
        loop {
            let mut failed = this.match_all();
            if failed.is_empty() {
                let (side, _) = this.shop.grammar.claim_terms(trivial).unwrap();
                let conclusion = this.derive(side, side, false).unwrap();
                let Err(rejection) = checker.check(trivial, &this.proof(conclusion)) else { return this };
                tally.rejected(&rejection);
                let (Place::Match(pair, ..) | Place::BasePair(pair)) = rejection.place else { panic!("{rejection}") };
                failed.insert(pair);
            }
            for &position in failed.iter().rev() {
                if !std::mem::take(&mut this.pairs[position].2) {
                    this.pairs.remove(position);
                }
            }
        }
    }

    pub fn proof(&self, conclusion: StepRef) -> Proof {
        self.shop.proof(Argument::Tableau(Tableau { conclusion, ..self.tableau.clone() }))
    }

    pub fn step(&mut self, step: Step) -> StepRef {
        self.tableau.steps.push(step);
        self.tableau.steps.len() as StepRef - 1
    }

    /// Drops the steps from this position on, so that one that was rejected does not spoil the next proof.
    pub fn forget_from(&mut self, position: usize) {
        self.tableau.steps.truncate(position);
        self.derived.retain(|_, step| step.is_none_or(|step| (step as usize) < position));
    }

    /// Writes the base afresh, and gives the pairs that have a move without an answer.
    fn match_all(&mut self) -> BTreeSet<usize> {
        self.tableau.base.clear();
        self.tableau.steps.clear();
        self.derived.clear();
        let mut failed = BTreeSet::new();
        for (position, (s, t, lockstep)) in self.pairs.clone().into_iter().enumerate() {
            match self.answers(s, t, lockstep).and_then(|left| Some((left, self.answers(t, s, lockstep)?))) {
                Some((left_moves, right_moves)) => {
                    let (left, right) = (self.shop.write(s), self.shop.write(t));
                    self.tableau.base.push(BasePair { left, right, lockstep, left_moves, right_moves });
                }
                None => _ = failed.insert(position),
            }
        }
        failed
    }

    fn answers(&mut self, s: Term, t: Term, lockstep: bool) -> Option<Vec<Answer>> {
        let moves = self.shop.moves(s).into_iter();
        moves
            .map(|attack| [false, true].into_iter().find_map(|chain| self.answer(s, t, attack, lockstep, chain)))
            .collect()
    }

    fn answer(&mut self, s: Term, t: Term, attack: (Action, Term), lockstep: bool, chain: bool) -> Option<Answer> {
        let (action, moved) = attack;
        let stay = |this: &mut Self| {
            let after = this.shop.grammar.is_silent(action).then(|| this.derive(moved, t, chain))??;
            Some(Answer::Stay { after })
        };
        if !lockstep && let Some(answer) = stay(self) {
            return Some(answer);
        }
        for (waypoint, path) in self.shop.reach(&[t], true, 6) {
            for (reply, (replied, reached)) in (0..).zip(self.shop.moves(waypoint)) {
                let Some(Some(after)) = (replied == action).then(|| self.derive(moved, reached, chain)) else {
                    continue;
                };
                if path.is_empty() {
                    return Some(Answer::Move { reply, after });
                }
                if let Some(before) = self.derive(s, waypoint, chain) {
                    return Some(Answer::Path { path, before, reply, after });
                }
            }
        }
        stay(self)
    }

    /// A step that concludes `s = t`. Only with `chain` is Trans used.
    pub fn derive(&mut self, s: Term, t: Term, chain: bool) -> Option<StepRef> {
        if let Some(&known) = self.derived.get(&(s, t, chain)) {
            return known;
        }
        let found = if chain { self.derive(s, t, false).or_else(|| self.chained(s, t)) } else { self.direct(s, t) };
        self.derived.insert((s, t, chain), found);
        found
    }

    fn direct(&mut self, s: Term, t: Term) -> Option<StepRef> {
        if s == t {
            let term = self.shop.write(s);
            return Some(self.step(Step::Refl(term)));
        }
        if let Some(step) = self.decomposed(s, t, false) {
            return Some(step);
        }
        (0..2 * self.pairs.len()).find_map(|choice| {
            let ((left, right), mut values) = (self.oriented(choice), BTreeMap::new());
            (self.matches(left, s, &mut values) && self.matches(right, t, &mut values))
                .then(|| self.cite(choice, &values))
        })
    }

    fn chained(&mut self, s: Term, t: Term) -> Option<StepRef> {
        let by_rewriting = (0..2 * self.pairs.len()).find_map(|choice| {
            let ((left, right), mut values) = (self.oriented(choice), BTreeMap::new());
            let middle = self.matches(left, s, &mut values).then(|| self.shop.substitute(right, &values))?;
            let second = self.derive(middle, t, false)?;
            let first = self.cite(choice, &values);
            Some(self.step(Step::Trans(first, second)))
        });
        by_rewriting.or_else(|| self.decomposed(s, t, true))
    }

    fn decomposed(&mut self, s: Term, t: Term, chain: bool) -> Option<StepRef> {
        let ((head, lefts), (other, rights)) = (self.shop.parts(s)?, self.shop.parts(t)?);
        let premises = lefts.into_iter().zip(rights).map(|(left, right)| self.derive(left, right, chain));
        let premises = (head == other).then(|| premises.collect::<Option<_>>())??;
        Some(self.step(Step::Decompose(head, premises)))
    }

    /// Choice 2i is pair i, and choice 2i + 1 its mirror image.
    fn oriented(&self, choice: usize) -> (Term, Term) {
        let (left, right, _) = self.pairs[choice / 2];
        if choice.is_multiple_of(2) { (left, right) } else { (right, left) }
    }

    fn cite(&mut self, choice: usize, values: &BTreeMap<u32, Term>) -> StepRef {
        let mut step = self.step(Step::Base(choice as u32 / 2));
        if !choice.is_multiple_of(2) {
            step = self.step(Step::Sym(step));
        }
        let values: Vec<_> = values.iter().map(|(&variable, &term)| (variable, self.shop.write(term))).collect();
        if values.is_empty() { step } else { self.step(Step::Instance(step, values)) }
    }

    fn matches(&self, pattern: Term, term: Term, values: &mut BTreeMap<u32, Term>) -> bool {
        let terms = &self.shop.grammar.terms;
        if let Shape::Var(variable) = terms.shape(pattern) {
            return *values.entry(variable).or_insert(term) == term;
        }
        let mut arguments = terms.arguments(pattern).iter().zip(terms.arguments(term));
        terms.shape(pattern) == terms.shape(term) && arguments.all(|(&part, &below)| self.matches(part, below, values))
    }
}
