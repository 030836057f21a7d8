//! A tableau without its noise: Refl, Sym and Instance fold away, and so do unused and duplicate steps and pairs.
//!
//! A step is only ever replaced by one of no higher grade, so what is shown is still a valid proof.

use foldhash::{HashMap, HashSet};
use pdacert_certs::proof::{Answer, Equation, Step, StepRef, Tableau};
use pdacert_check::{Fact, Shape, Term, Terms};

use crate::explain::document::Numbering;

/// Nested decompositions are merged as long as that leaves at most this many premises.
const MERGED_PREMISES: usize = 8;
/// Bounds on the search for a more general base pair. Past them, both pairs are shown.
const CANDIDATES: usize = 32;
const MATCH_STEPS: usize = 256;

/// A pair of terms, and the step that concludes it one way round or the other.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Goal {
    pub left: Term,
    pub right: Term,
    pub step: StepRef,
}

impl Goal {
    pub fn flipped(self) -> Self {
        Self { left: self.right, right: self.left, ..self }
    }
}

#[derive(Clone)]
pub enum Inference {
    Refl,
    Unfold,
    /// An instance of this base pair.
    Base(u32),
    /// An instance of what this step concludes, which has premises of its own.
    Instance(StepRef),
    /// An instance of a conclusion of this Cancel step.
    Cancel(StepRef),
    Trans([Goal; 2]),
    /// The distinct pairs that are left once the common top is taken off.
    Decompose(Vec<Goal>),
}

pub struct Tidy<'t> {
    pub tableau: &'t Tableau,
    facts: &'t [Fact],
    /// For each step, the one that is shown in its place.
    shown: Vec<StepRef>,
    inferences: Vec<Inference>,
    /// For each base pair, a pair of which it is an instance, or itself.
    general: Vec<u32>,
    uses: Vec<u32>,
    /// The pairs that the claim needs, in the order in which a reader meets them.
    pub base: Numbering<u32>,
}

impl<'t> Tidy<'t> {
    pub fn new(tableau: &'t Tableau, facts: &'t [Fact], loaded: &[Term], terms: &Terms) -> Self {
        let (shown, inferences, uses, base) = Default::default();
        let general = (0..tableau.base.len() as u32).collect();
        let mut tidy = Self { tableau, facts, shown, inferences, general, uses, base };
        let mut best: HashMap<(Term, Term), StepRef> = HashMap::default();
        for (position, fact) in (0..).zip(facts) {
            let known = best.entry((fact.left.min(fact.right), fact.left.max(fact.right))).or_insert(position);
            let rank =
                |step: StepRef| (facts[step as usize].grade, !matches!(tableau.steps[step as usize], Step::Base(_)));
            if rank(position) < rank(*known) {
                *known = position;
            }
            tidy.shown.push(*known);
            let inference = if *known == position { tidy.infer(position) } else { Inference::Refl };
            tidy.inferences.push(inference);
        }
        tidy.count_uses();
        tidy.merge_base(loaded, terms);
        tidy.count_uses();
        tidy
    }

    pub fn goal(&self, step: StepRef) -> Goal {
        let Fact { left, right, .. } = self.facts[step as usize];
        Goal { left, right, step: self.shown[step as usize] }
    }

    pub fn inference(&self, goal: Goal) -> &Inference {
        &self.inferences[goal.step as usize]
    }

    pub fn general(&self, mut pair: u32) -> u32 {
        while self.general[pair as usize] != pair {
            pair = self.general[pair as usize];
        }
        pair
    }

    pub fn sides(&self, pair: u32, loaded: &[Term]) -> [Term; 2] {
        let pair = &self.tableau.base[pair as usize];
        [pair.left, pair.right].map(|side| loaded[side as usize])
    }

    /// The goal and all that its proof passes through, each once.
    pub fn below(&self, goal: Goal) -> impl Iterator<Item = Goal> {
        let (mut pending, mut seen) = (vec![goal], HashSet::default());
        std::iter::from_fn(move || {
            let goal = pending.pop()?;
            pending.extend(self.premises(goal).into_iter().rev().filter(|premise| seen.insert(premise.step)));
            Some(goal)
        })
    }

    pub fn equations(&self, cancel: StepRef) -> &'t [Equation] {
        if let Step::Cancel(equations) = &self.tableau.steps[cancel as usize] { equations } else { &[] }
    }

    /// The immediate premises, turned the way the goal is.
    pub fn premises(&self, goal: Goal) -> Vec<Goal> {
        let is_straight = goal.left == self.facts[goal.step as usize].left;
        match self.inference(goal) {
            Inference::Trans(links) if is_straight => links.to_vec(),
            Inference::Trans([first, second]) => vec![second.flipped(), first.flipped()],
            Inference::Decompose(premises) if is_straight => premises.clone(),
            Inference::Decompose(premises) => premises.iter().map(|premise| premise.flipped()).collect(),
            _ => Vec::new(),
        }
    }

    pub fn is_leaf(&self, goal: Goal) -> bool {
        !matches!(self.inference(goal), Inference::Trans(_) | Inference::Decompose(_))
    }

    /// Whether the goal is needed in several places, and its proof is too long to repeat.
    pub fn is_lemma(&self, goal: Goal) -> bool {
        let is_short = match self.inference(goal) {
            Inference::Decompose(premises) => premises.len() <= 2 && premises.iter().all(|&goal| self.is_leaf(goal)),
            _ => self.is_leaf(goal),
        };
        self.uses[goal.step as usize] > 1 && !is_short
    }

    /// The links of a chain of Trans steps, from the goal's left side to its right.
    pub fn chain(&self, goal: Goal) -> Vec<Goal> {
        let (mut links, mut pending) = (Vec::new(), vec![goal]);
        while let Some(link) = pending.pop() {
            if matches!(self.inference(link), Inference::Trans(_)) && (link == goal || !self.is_lemma(link)) {
                pending.extend(self.premises(link).into_iter().rev());
            } else {
                links.push(link);
            }
        }
        links
    }

    fn infer(&self, position: StepRef) -> Inference {
        let fact = self.facts[position as usize];
        match &self.tableau.steps[position as usize] {
            _ if fact.left == fact.right => Inference::Refl,
            Step::Refl(_) => Inference::Refl,
            Step::Unfold(..) => Inference::Unfold,
            Step::Base(pair) => Inference::Base(*pair),
            Step::Cancel(_) => Inference::Cancel(position),
            Step::Component(cancel, _) => Inference::Cancel(*cancel),
            Step::Sym(premise) | Step::Instance(premise, _) => match self.goal(*premise) {
                goal if self.is_leaf(goal) => self.inference(goal).clone(),
                goal => Inference::Instance(goal.step),
            },
            Step::Trans(first, second) => Inference::Trans([self.goal(*first), self.goal(*second)]),
            Step::Decompose(_, premises) => Inference::Decompose(self.decompose(premises)),
        }
    }

    fn decompose(&self, premises: &[StepRef]) -> Vec<Goal> {
        let distinct = |goals: Vec<Goal>| {
            let mut seen = HashSet::default();
            goals.into_iter().filter(|goal| goal.left != goal.right && seen.insert(goal.step)).collect::<Vec<_>>()
        };
        let direct = distinct(premises.iter().map(|&premise| self.goal(premise)).collect());
        let limit = MERGED_PREMISES.max(direct.len());
        let below = |&goal: &Goal| match self.inference(goal) {
            Inference::Decompose(premises) if premises.len() <= limit => self.premises(goal),
            _ => vec![goal],
        };
        let merged = distinct(direct.iter().flat_map(below).collect());
        if merged.len() <= limit { merged } else { direct }
    }

    /// Walks the proof from the claim, a pair or a system at a time.
    fn count_uses(&mut self) {
        let (mut uses, mut base) = (vec![0; self.facts.len()], Numbering::default());
        let mut systems = HashSet::default();
        let mut pending = vec![self.shown[self.tableau.conclusion as usize]];
        for next_pair in 0.. {
            while let Some(step) = pending.pop() {
                uses[step as usize] += 1;
                match &self.inferences[step as usize] {
                    _ if uses[step as usize] > 1 => {}
                    Inference::Base(pair) => _ = base.number(self.general(*pair)),
                    // What has an instance is a lemma, and so counts twice.
                    Inference::Instance(lemma) => pending.extend([lemma, lemma]),
                    Inference::Cancel(cancel) if systems.insert(*cancel) => {
                        let premises = self.equations(*cancel).iter().flat_map(|e| [e.given, e.constant]);
                        pending.extend(premises.rev().map(|premise| self.shown[premise as usize]));
                    }
                    Inference::Trans(links) => pending.extend(links.iter().rev().map(|goal| goal.step)),
                    Inference::Decompose(premises) => pending.extend(premises.iter().rev().map(|goal| goal.step)),
                    Inference::Refl | Inference::Unfold | Inference::Cancel(_) => {}
                }
            }
            let Some(pair) = base.get(next_pair) else { break };
            let pair = &self.tableau.base[pair as usize];
            let cited = pair.left_moves.iter().chain(&pair.right_moves).flat_map(|answer| match *answer {
                Answer::Stay { after } | Answer::Move { after, .. } => [after, after],
                Answer::Path { before, after, .. } => [after, before],
            });
            // The two directions of a Match mostly need the same goals, which are shown once.
            let mut seen = HashSet::default();
            pending.extend(cited.map(|step| self.shown[step as usize]).filter(|&step| seen.insert(step)));
            pending.reverse();
        }
        (self.uses, self.base) = (uses, base);
    }

    /// Lets a pair that is in use stand for each other one that is an instance of it.
    fn merge_base(&mut self, loaded: &[Term], terms: &Terms) {
        let base = &self.tableau.base;
        let sides = |pair: u32| [base[pair as usize].left, base[pair as usize].right].map(|side| loaded[side as usize]);
        let used = self.base.keys();
        let head = |term| if let Shape::App(head) = terms.shape(term) { Some(head) } else { None };
        let key = |pair| {
            let [left, right] = sides(pair).map(head);
            (left.min(right), left.max(right))
        };
        let (mut alike, mut same) = (HashMap::<_, Vec<u32>>::default(), HashMap::default());
        for &pair in used {
            alike.entry(key(pair)).or_default().push(pair);
        }
        // From the last, so that of two variants the first stays.
        for &pair in used.iter().rev() {
            let [left, right] = sides(pair);
            let twin = *same.entry((left.min(right), left.max(right))).or_insert(pair);
            let mut candidates = alike[&key(pair)].iter().copied().take(CANDIDATES).chain([twin]);
            let found = candidates.find(|&other| {
                let is_usable = other != pair && self.general[other as usize] == other;
                let keeps_grade = base[other as usize].lockstep || !base[pair as usize].lockstep;
                let covers = |goal| sides(other) == goal || is_instance(terms, sides(other), goal);
                is_usable && keeps_grade && (covers([left, right]) || covers([right, left]))
            });
            self.general[pair as usize] = found.unwrap_or(pair);
        }
    }
}

fn is_instance(terms: &Terms, general: [Term; 2], special: [Term; 2]) -> bool {
    let (mut pending, mut values) = (vec![(general[0], special[0]), (general[1], special[1])], HashMap::default());
    for _ in 0..MATCH_STEPS {
        let Some((general, special)) = pending.pop() else { return true };
        match terms.shape(general) {
            Shape::Var(variable) if *values.entry(variable).or_insert(special) == special => {}
            shape @ Shape::App(_) if shape == terms.shape(special) => {
                pending.extend(terms.arguments(general).iter().copied().zip(terms.arguments(special).iter().copied()));
            }
            _ => return false,
        }
    }
    false
}
