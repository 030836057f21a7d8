//! A bounded search for a short derivation of a goal from the base.
//!
//! It applies one base pair at the top, chosen by the heads of the two sides, and derives what is left below.

use foldhash::{HashMap, HashSet};
use pdacert_certs::proof::{BasePair, Head, Step, StepRef};
use pdacert_check::{Fact, Shape, Term};

use super::lines::{ANY_GRADE, Lines};
use super::tuning::{DEEPEST_GOAL, WORK_PER_GOAL, WORK_PER_INSTANCE};

/// A base pair, one way round.
#[derive(Clone, Copy)]
struct Rewrite {
    pair: usize,
    step: StepRef,
}

/// What a derivation may still use.
#[derive(Clone, Copy)]
struct Allowance {
    grade: u8,
    /// Applications of a pair that do not bring the tops of the two sides together.
    rewrites: u8,
    depth: usize,
}

/// A goal's subterms in prefix order. Two goals have the same exactly if they differ only in the names of variables.
type Pattern = Vec<Piece>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Piece {
    Head(Head),
    Variable,
    /// The subterm that was first met at this position.
    Again(u32),
}

pub(super) struct Deriver<'a> {
    pub lines: Lines<'a>,
    /// For each base pair, the step that cites it.
    citations: Vec<StepRef>,
    is_retired: Vec<bool>,
    /// By the head of the left side, which is no variable.
    rewrites: HashMap<Head, Vec<Rewrite>>,
    /// By the heads of both sides.
    bridges: HashMap<[Option<Head>; 2], Vec<Rewrite>>,
    /// A derivation for each pattern, with its own variables.
    derived: HashMap<Pattern, (StepRef, Vec<(u32, Term)>)>,
    /// The goals that have been derived, either way round, as they stand.
    settled: HashMap<[Term; 2], StepRef>,
    /// The goals that are open or have failed in the current attempt, with the grade and the rewrites allowed.
    tried: HashSet<([Term; 2], u8, u8)>,
    /// Only for [`Self::pattern`], which would otherwise allocate it each time.
    first_met: HashMap<Term, u32>,
    work: usize,
    /// The current goal is given up when the work falls to this.
    reserve: usize,
}

impl<'a> Deriver<'a> {
    pub fn new(mut lines: Lines<'a>, base: &[BasePair]) -> Self {
        let mut citations = Vec::new();
        let mut rewrites: HashMap<Head, Vec<Rewrite>> = HashMap::default();
        let mut bridges: HashMap<[Option<Head>; 2], Vec<Rewrite>> = HashMap::default();
        for (pair, &BasePair { left, right, lockstep, .. }) in base.iter().enumerate() {
            let fact = Fact { left: lines.term(left), right: lines.term(right), grade: u8::from(!lockstep) };
            let straight = lines.add(Step::Base(pair as u32), fact);
            citations.push(straight);
            for step in [straight, lines.sym(straight)] {
                let Fact { left, right, .. } = lines.get(step).fact;
                bridges.entry([lines.head(left), lines.head(right)]).or_default().push(Rewrite { pair, step });
                if let Some(head) = lines.head(left) {
                    rewrites.entry(head).or_default().push(Rewrite { pair, step });
                }
            }
        }
        Self {
            lines,
            citations,
            is_retired: vec![false; base.len()],
            rewrites,
            bridges,
            derived: HashMap::default(),
            settled: HashMap::default(),
            tried: HashSet::default(),
            first_met: HashMap::default(),
            work: 0,
            reserve: 0,
        }
    }

    /// Sets how many terms the searches from now on may look at, all together.
    pub fn allow(&mut self, work: usize) {
        self.work = work;
    }

    /// Derives a base pair from the others. If that succeeds, no later derivation cites it.
    pub fn retire(&mut self, pair: usize, grade: u8, rewrites: u8) -> Option<StepRef> {
        self.is_retired[pair] = true;
        let found = self.search(self.lines.get(self.citations[pair]).fact, grade, rewrites);
        self.is_retired[pair] = found.is_some();
        // These may cite the pair that is retired next.
        self.derived.clear();
        self.settled.clear();
        found
    }

    /// A step with the same conclusion that costs no more: a new one of at most this grade, or the given one.
    pub fn improve(&mut self, step: StepRef, grade: u8, rewrites: u8) -> StepRef {
        let found = self.search(self.lines.get(step).fact, grade, rewrites);
        found.filter(|&found| self.lines.get(found).cost <= self.lines.get(step).cost).unwrap_or(step)
    }

    fn search(&mut self, Fact { left, right, .. }: Fact, grade: u8, most_rewrites: u8) -> Option<StepRef> {
        self.reserve = self.work.saturating_sub(WORK_PER_GOAL);
        self.tried.clear();
        (0..=most_rewrites)
            .find_map(|rewrites| self.derive([left, right], Allowance { grade, rewrites, depth: DEEPEST_GOAL }))
    }

    fn spend(&mut self, work: usize) -> Option<()> {
        self.work = self.work.saturating_sub(work).max(self.reserve);
        (self.work > self.reserve).then_some(())
    }

    fn derive(&mut self, goal: [Term; 2], allowance: Allowance) -> Option<StepRef> {
        let [left, right] = goal;
        if left == right {
            return Some(self.lines.refl(left));
        }
        let key = [left.min(right), left.max(right)];
        let step = match self.settled.get(&key).filter(|&&step| self.lines.get(step).fact.grade <= allowance.grade) {
            Some(&step) => step,
            None => self.derive_anew(goal, Allowance { depth: allowance.depth.checked_sub(1)?, ..allowance })?,
        };
        self.settled.insert(key, step);
        Some(if self.sides(step) == goal { step } else { self.lines.sym(step) })
    }

    /// Gives a step that concludes the goal one way round or the other.
    fn derive_anew(&mut self, goal @ [left, right]: [Term; 2], allowance: Allowance) -> Option<StepRef> {
        if self.lines.head(left) > self.lines.head(right) {
            return self.derive_anew([right, left], allowance);
        }
        if !self.tried.insert((goal, allowance.grade, allowance.rewrites)) {
            return None;
        }
        if let Some(step) = self.instance_of_pair(goal, allowance.grade) {
            return Some(step);
        }
        let (pattern, variables) = self.pattern(goal)?;
        if let Some((step, own)) = self.derived.get(&pattern)
            && self.lines.get(*step).fact.grade <= allowance.grade
        {
            let renaming: Vec<(u32, Term)> = own.iter().zip(variables).map(|(old, new)| (old.0, new.1)).collect();
            return Some(self.lines.instance(*step, &renaming, goal));
        }
        let step = self.join_tops(goal, allowance).or_else(|| self.rewrite(goal, allowance)).or_else(|| {
            let mirrored = self.rewrite([right, left], allowance)?;
            Some(self.lines.sym(mirrored))
        })?;
        self.derived.insert(pattern, (step, variables));
        Some(step)
    }

    /// Also gives the variables in the order of their first occurrence.
    fn pattern(&mut self, goal: [Term; 2]) -> Option<(Pattern, Vec<(u32, Term)>)> {
        let mut pattern = Pattern::new();
        let mut variables = Vec::new();
        let mut pending = vec![goal[1], goal[0]];
        self.first_met.clear();
        while let Some(term) = pending.pop() {
            let terms = &self.lines.grammar.terms;
            let first = *self.first_met.entry(term).or_insert(pattern.len() as u32);
            pattern.push(match terms.shape(term) {
                _ if (first as usize) < pattern.len() => Piece::Again(first),
                Shape::App(head) => {
                    pending.extend(terms.arguments(term).iter().rev());
                    Piece::Head(head)
                }
                Shape::Var(variable) => {
                    variables.push((variable, term));
                    Piece::Variable
                }
                Shape::Any => return None,
            });
            self.spend(1)?;
        }
        Some((pattern, variables))
    }

    fn substitute(&mut self, [left, right]: [Term; 2], values: &[(u32, Term)]) -> Option<[Term; 2]> {
        let values: HashMap<u32, Term> = values.iter().copied().collect();
        let mut put = |term| self.lines.grammar.terms.substitute(term, |variable| values.get(&variable).copied()).ok();
        Some([put(left)?, put(right)?])
    }

    fn usable(&self, rewrites: Option<&Vec<Rewrite>>, grade: u8) -> Vec<StepRef> {
        let steps = rewrites.into_iter().flatten().filter(|rewrite| !self.is_retired[rewrite.pair]).map(|it| it.step);
        steps.filter(|&step| self.lines.get(step).fact.grade <= grade).take(self.work - self.reserve).collect()
    }

    fn instance_of_pair(&mut self, goal: [Term; 2], grade: u8) -> Option<StepRef> {
        let bridges = self.usable(self.bridges.get(&goal.map(|side| self.lines.head(side))), grade);
        bridges.into_iter().find_map(|bridge| {
            let [from, to] = self.sides(bridge);
            let (values, is_exact) = self.fit(vec![(to, goal[1]), (from, goal[0])])?;
            is_exact.then(|| self.lines.instance(bridge, &values, goal))
        })
    }

    /// The cheapest derivation that applies at most one pair at the top.
    fn join_tops(&mut self, [left, right]: [Term; 2], allowance: Allowance) -> Option<StepRef> {
        let mut candidates = Vec::new();
        for bridge in self.usable(self.bridges.get(&[self.lines.head(left), self.lines.head(right)]), allowance.grade) {
            let fact = self.lines.get(bridge).fact;
            // A variable that both sides of the pair have may take its value from either side of the goal.
            candidates.extend(self.apply(bridge, vec![(fact.right, right), (fact.left, left)]));
            candidates.extend(self.apply(bridge, vec![(fact.left, left), (fact.right, right)]));
        }
        candidates.dedup_by_key(|&mut step| self.sides(step));
        // Those that fit one side as they are leave subgoals below the other alone.
        candidates.sort_by_key(|&step| self.sides(step)[0] != left && self.sides(step)[1] != right);
        let mut best = self.decompose([left, right], allowance);
        for middle in candidates {
            let found = self.around(middle, [left, right], allowance, Self::decompose);
            best = best.into_iter().chain(found).min_by_key(|&step| self.lines.get(step).cost);
        }
        best
    }

    /// Applies a pair at the top of the left side, and goes on from the result.
    fn rewrite(&mut self, goal: [Term; 2], allowance: Allowance) -> Option<StepRef> {
        let head = self.lines.head(goal[0])?;
        // A pair with a variable on its right shortens the term, so it is always worth a try.
        let steps = match allowance.rewrites {
            0 => self.usable(self.bridges.get(&[Some(head), None]), allowance.grade),
            _ => self.usable(self.rewrites.get(&head), allowance.grade),
        };
        steps.into_iter().find_map(|step| {
            let [from, to] = self.sides(step);
            let rewrites = allowance.rewrites - u8::from(self.lines.head(to).is_some());
            let middle = self.apply(step, vec![(from, goal[0])])?;
            self.around(middle, goal, Allowance { rewrites, ..allowance }, Self::derive)
        })
    }

    fn sides(&self, step: StepRef) -> [Term; 2] {
        let Fact { left, right, .. } = self.lines.get(step).fact;
        [left, right]
    }

    /// The values that make each pattern as much like its term as can be, and whether they make them equal. The last
    /// pattern has the first say.
    fn fit(&mut self, mut pending: Vec<(Term, Term)>) -> Option<(Vec<(u32, Term)>, bool)> {
        let mut values: HashMap<u32, Term> = HashMap::default();
        let mut is_exact = true;
        while let Some((pattern, term)) = pending.pop() {
            let terms = &self.lines.grammar.terms;
            match terms.shape(pattern) {
                Shape::Var(variable) => is_exact &= *values.entry(variable).or_insert(term) == term,
                shape if shape == terms.shape(term) => {
                    let arguments = terms.arguments(pattern).iter().copied().zip(terms.arguments(term).iter().copied());
                    pending.extend(arguments.rev());
                    self.spend(1)?;
                }
                _ => is_exact = false,
            }
        }
        Some((values.into_iter().collect(), is_exact))
    }

    /// The instance of a step that [`Self::fit`] finds.
    fn apply(&mut self, step: StepRef, patterns: Vec<(Term, Term)>) -> Option<StepRef> {
        self.spend(WORK_PER_INSTANCE)?;
        let (values, _) = self.fit(patterns)?;
        let sides = self.substitute(self.sides(step), &values)?;
        Some(self.lines.instance(step, &values, sides))
    }

    /// Reaches the left side of `middle` by changes below the top, and gets from its right side to the goal's by `finish`.
    fn around(
        &mut self,
        middle: StepRef,
        goal: [Term; 2],
        allowance: Allowance,
        finish: fn(&mut Self, [Term; 2], Allowance) -> Option<StepRef>,
    ) -> Option<StepRef> {
        let after = |spent: u8| match allowance.grade {
            ANY_GRADE => allowance,
            grade => Allowance { grade: grade - spent, ..allowance },
        };
        let Fact { left, right, grade } = self.lines.get(middle).fact;
        let start = self.decompose([goal[0], left], after(grade))?;
        let start = self.lines.trans(start, middle);
        let end = finish(self, [right, goal[1]], after(self.lines.get(start).fact.grade))?;
        Some(self.lines.trans(start, end))
    }

    /// Derives a goal whose sides have one head, argument by argument.
    fn decompose(&mut self, [left, right]: [Term; 2], allowance: Allowance) -> Option<StepRef> {
        if left == right {
            return Some(self.lines.refl(left));
        }
        let head = self.lines.head(left).filter(|&head| self.lines.head(right) == Some(head))?;
        let [lefts, rights] = [left, right].map(|side| self.lines.grammar.terms.arguments(side).to_vec());
        let mut premises = Vec::new();
        let mut grade = 0;
        for (position, (left, right)) in (0..).zip(lefts.into_iter().zip(rights)) {
            let counts = self.lines.grammar.is_silent_position(head, position);
            let limit = if counts { allowance.grade } else { ANY_GRADE };
            let premise = self.derive([left, right], Allowance { grade: limit, ..allowance })?;
            if counts {
                grade = grade.max(self.lines.get(premise).fact.grade);
            }
            premises.push(premise);
        }
        Some(self.lines.add(Step::Decompose(head, premises), Fact { left, right, grade }))
    }
}
