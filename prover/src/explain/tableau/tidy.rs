//! A tableau without its noise: Refl, Sym and Instance fold away, and so do unused and duplicate steps and pairs.
//!
//! A step is only ever replaced by one of no higher grade, so what is shown is still a valid proof.

use foldhash::{HashMap, HashSet};
use pdacert_certs::proof::{Equation, Head, Step, StepRef, Tableau};
use pdacert_check::{Fact, Fault, Grammar, Shape, Term, Terms};

use super::exchanges::{exchanges, forced_path};
use crate::explain::document::Numbering;
use crate::explain::printer::Printer;
use crate::explain::tuning::{GENERAL_PAIR_CANDIDATES, MATCH_STEPS, MERGED_PREMISES};

/// A pair of terms, and the step that concludes it one way round or the other.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Goal {
    pub left: Term,
    pub right: Term,
    pub step: StepRef,
    /// Whether it lies below a top that silent moves alone never pop to it, so that its grade does not count there.
    pub is_guarded: bool,
}

impl Goal {
    pub fn sides(self) -> [Term; 2] {
        [self.left, self.right]
    }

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
    /// For each pair that has been met, the steps that its Match is shown with, and whether each follows a silent move.
    needs: HashMap<u32, Vec<(StepRef, bool)>>,
    uses: Vec<u32>,
    /// The grade of each step as it is shown.
    grades: Vec<u8>,
    /// The steps whose grades some side condition depends on.
    graded: HashSet<StepRef>,
    /// The pairs that the claim needs, in the order in which a reader meets them.
    pub base: Numbering<u32>,
}

impl<'t> Tidy<'t> {
    pub fn new(tableau: &'t Tableau, facts: &'t [Fact], loaded: &[Term], printer: &mut Printer) -> Result<Self, Fault> {
        let mut tidy = Self {
            tableau,
            facts,
            shown: Vec::new(),
            inferences: Vec::new(),
            general: (0..tableau.base.len() as u32).collect(),
            needs: HashMap::default(),
            uses: Vec::new(),
            grades: Vec::new(),
            graded: HashSet::default(),
            base: Numbering::default(),
        };
        let mut best: HashMap<(Term, Term), StepRef> = HashMap::default();
        for (position, fact) in (0..).zip(facts) {
            let known = best.entry((fact.left.min(fact.right), fact.left.max(fact.right))).or_insert(position);
            let rank =
                |step: StepRef| (facts[step as usize].grade, !matches!(tableau.steps[step as usize], Step::Base(_)));
            if rank(position) < rank(*known) {
                *known = position;
            }
            tidy.shown.push(*known);
            let inference = if *known == position { tidy.infer(position, &printer.grammar) } else { Inference::Refl };
            tidy.inferences.push(inference);
        }
        tidy.count_uses(loaded, printer)?;
        tidy.merge_base(loaded, &printer.grammar.terms);
        let limited = tidy.count_uses(loaded, printer)?;
        tidy.find_grades(limited);
        Ok(tidy)
    }

    pub fn goal(&self, step: StepRef) -> Goal {
        let Fact { left, right, .. } = self.facts[step as usize];
        Goal { left, right, step: self.shown[step as usize], is_guarded: false }
    }

    pub fn grade(&self, goal: Goal) -> u8 {
        self.grades[goal.step as usize]
    }

    pub fn is_graded(&self, goal: Goal) -> bool {
        self.graded.contains(&goal.step)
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
        let mut pending = vec![goal];
        let mut seen = HashSet::default();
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
        let mut links = Vec::new();
        let mut pending = vec![goal];
        while let Some(link) = pending.pop() {
            if matches!(self.inference(link), Inference::Trans(_)) && (link == goal || !self.is_lemma(link)) {
                pending.extend(self.premises(link).into_iter().rev());
            } else {
                links.push(link);
            }
        }
        links
    }

    fn infer(&self, position: StepRef, grammar: &Grammar) -> Inference {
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
            Step::Decompose(head, premises) => Inference::Decompose(self.decompose(grammar, *head, premises)),
        }
    }

    fn decompose(&self, grammar: &Grammar, head: Head, premises: &[StepRef]) -> Vec<Goal> {
        let distinct = |mut goals: Vec<Goal>| {
            let unguarded: HashSet<StepRef> = goals.iter().filter(|it| !it.is_guarded).map(|it| it.step).collect();
            let mut seen = HashSet::default();
            goals.retain(|goal| goal.left != goal.right && seen.insert(goal.step));
            goals.into_iter().map(|goal| Goal { is_guarded: !unguarded.contains(&goal.step), ..goal }).collect()
        };
        let premise =
            |(position, &step)| Goal { is_guarded: !grammar.is_silent_position(head, position), ..self.goal(step) };
        let direct: Vec<Goal> = distinct((0..).zip(premises).map(premise).collect());
        let limit = MERGED_PREMISES.max(direct.len());
        let below = |&goal: &Goal| match self.inference(goal) {
            Inference::Decompose(premises) if premises.len() <= limit => {
                let inner = self.premises(goal).into_iter();
                inner.map(|inner| Goal { is_guarded: goal.is_guarded || inner.is_guarded, ..inner }).collect()
            }
            _ => vec![goal],
        };
        let merged = distinct(direct.iter().flat_map(below).collect());
        if merged.len() <= limit { merged } else { direct }
    }

    /// Walks the proof from the claim, a pair or a system at a time. Gives the steps whose grades are limited.
    fn count_uses(&mut self, loaded: &[Term], printer: &mut Printer) -> Result<Vec<StepRef>, Fault> {
        self.uses = vec![0; self.facts.len()];
        self.base = Numbering::default();
        let mut limited = Vec::new();
        let mut systems = HashSet::default();
        let mut pending = vec![self.shown[self.tableau.conclusion as usize]];
        for next_pair in 0.. {
            while let Some(step) = pending.pop() {
                self.uses[step as usize] += 1;
                match &self.inferences[step as usize] {
                    _ if self.uses[step as usize] > 1 => {}
                    Inference::Base(pair) => _ = self.base.number(self.general(*pair)),
                    // What has an instance is a lemma, and so counts twice.
                    Inference::Instance(lemma) => pending.extend([lemma, lemma]),
                    Inference::Cancel(cancel) if systems.insert(*cancel) => {
                        for equation in self.equations(*cancel).iter().rev() {
                            pending.extend([equation.constant, equation.given].map(|it| self.shown[it as usize]));
                            limited.push(self.shown[equation.constant as usize]);
                        }
                    }
                    Inference::Trans(links) => pending.extend(links.iter().rev().map(|goal| goal.step)),
                    Inference::Decompose(premises) => pending.extend(premises.iter().rev().map(|goal| goal.step)),
                    Inference::Refl | Inference::Unfold | Inference::Cancel(_) => {}
                }
            }
            let Some(pair) = self.base.get(next_pair) else { break };
            if !self.needs.contains_key(&pair) {
                self.needs.insert(pair, self.needs_of(pair, loaded, printer)?);
            }
            // The two directions of a Match mostly need the same goals, which are shown once.
            let mut seen = HashSet::default();
            pending.extend(self.needs[&pair].iter().map(|need| need.0).filter(|&step| seen.insert(step)));
            pending.reverse();
            limited.extend(self.needs[&pair].iter().filter(|need| need.1).map(|need| need.0));
        }
        Ok(limited)
    }

    fn needs_of(&self, pair: u32, loaded: &[Term], printer: &mut Printer) -> Result<Vec<(StepRef, bool)>, Fault> {
        let sides = self.sides(pair, loaded);
        let pair = &self.tableau.base[pair as usize];
        let mut needs = Vec::new();
        if pair.lockstep || forced_path(printer, sides)?.is_none() {
            for exchange in exchanges(printer, pair, sides)? {
                needs.extend(exchange.before.map(|step| (self.shown[step as usize], false)));
                needs.push((self.shown[exchange.after as usize], printer.grammar.is_silent(exchange.attack.0)));
            }
        }
        Ok(needs)
    }

    fn find_grades(&mut self, mut pending: Vec<StepRef>) {
        for inference in &self.inferences {
            let grade = match inference {
                Inference::Refl | Inference::Unfold => 0,
                Inference::Base(pair) => u8::from(!self.tableau.base[self.general(*pair) as usize].lockstep),
                Inference::Instance(lemma) => self.grades[*lemma as usize],
                Inference::Cancel(_) => 2,
                Inference::Trans([first, second]) => (self.grade(*first) + self.grade(*second)).min(2),
                Inference::Decompose(premises) => {
                    premises.iter().filter(|it| !it.is_guarded).map(|&it| self.grade(it)).max().unwrap_or(0)
                }
            };
            self.grades.push(grade);
        }
        while let Some(step) = pending.pop() {
            match &self.inferences[step as usize] {
                _ if !self.graded.insert(step) => {}
                Inference::Instance(lemma) => pending.push(*lemma),
                Inference::Trans(links) => pending.extend(links.iter().map(|link| link.step)),
                Inference::Decompose(premises) => {
                    pending.extend(premises.iter().filter(|it| !it.is_guarded).map(|it| it.step));
                }
                _ => {}
            }
        }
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
        let mut alike = HashMap::<_, Vec<u32>>::default();
        let mut same = HashMap::default();
        for &pair in used {
            alike.entry(key(pair)).or_default().push(pair);
        }
        // From the last, so that of two variants the first stays.
        for &pair in used.iter().rev() {
            let [left, right] = sides(pair);
            let twin = *same.entry((left.min(right), left.max(right))).or_insert(pair);
            let mut candidates = alike[&key(pair)].iter().copied().take(GENERAL_PAIR_CANDIDATES).chain([twin]);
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
    let mut pending = vec![(general[0], special[0]), (general[1], special[1])];
    let mut values = HashMap::default();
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
