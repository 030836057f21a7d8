//! A proof by inclusion under construction: goals that cite each other freely. Their ranks and order are found last.

use foldhash::HashMap;
use pdacert_certs::inclusion::{Case, Goal, GoalRef, Inclusion, Premise, Rule, Widening};
use pdacert_certs::proof::TermRef;

use crate::engine::meter::{Meter, Metered};

/// How a goal is proved.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Method {
    widenings: Vec<Widening>,
    rule: Rule,
    /// The goals that it cites for words as long as its own.
    unguarded: Vec<(GoalRef, Order)>,
}

/// What the checker asks of a goal that is cited without a guard.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Order {
    NoHigherRank,
    /// No higher rank, and an earlier position.
    Earlier,
    LowerRank,
}

/// Which premises of a Compose speak only of shorter words.
#[derive(Clone, Copy, Default)]
pub(super) struct Guarded {
    pub outer: bool,
    pub inner: bool,
}

impl Method {
    pub fn weaken(premise: Premise) -> Self {
        let unguarded = premise.map(|goal| (goal, Order::Earlier)).into_iter().collect();
        Self { widenings: Vec::new(), rule: Rule::Weaken(premise), unguarded }
    }

    /// Match, from whether each move is silent, and its premise.
    pub fn answer(answers: Vec<(bool, Premise)>) -> Self {
        let after_silent = answers.iter().filter_map(|&(is_silent, premise)| premise.filter(|_| is_silent));
        let unguarded = after_silent.map(|goal| (goal, Order::NoHigherRank)).collect();
        let rule = Rule::Match(answers.into_iter().map(|(_, premise)| premise).collect());
        Self { widenings: Vec::new(), rule, unguarded }
    }

    pub fn compose(outer: GoalRef, arguments: Vec<TermRef>, cases: Vec<Case>, guarded: Guarded) -> Self {
        let inner = cases.iter().flat_map(|case| &case.inner).flatten().copied().filter(|_| !guarded.inner);
        let cited = (!guarded.outer).then_some(outer).into_iter().chain(inner);
        let unguarded = cited.map(|goal| (goal, Order::Earlier)).collect();
        Self { widenings: Vec::new(), rule: Rule::Compose { outer, arguments, cases }, unguarded }
    }

    pub fn widened(mut self, widenings: impl IntoIterator<Item = Widening>) -> Self {
        for widening in widenings {
            if let Widening::Lemma(goal) = widening {
                self.unguarded.push((goal, Order::LowerRank));
            }
            self.widenings.push(widening);
        }
        self
    }

    /// Every place where it cites a goal.
    fn citations(&mut self) -> Vec<&mut GoalRef> {
        let mut citations = Vec::new();
        for widening in &mut self.widenings {
            if let Widening::Lemma(goal) = widening {
                citations.push(goal);
            }
        }
        match &mut self.rule {
            Rule::Weaken(premise) => citations.extend(premise),
            Rule::Match(premises) => citations.extend(premises.iter_mut().flatten()),
            Rule::Compose { outer, cases, .. } => {
                citations.push(outer);
                citations.extend(cases.iter_mut().flat_map(|case| &mut case.inner).flatten());
            }
            _ => unreachable!("a method has one of three rules"),
        }
        citations
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Entry {
    left: TermRef,
    right: Vec<TermRef>,
    /// None until a stated goal is proved.
    method: Option<Method>,
}

#[derive(Default)]
pub(super) struct Draft {
    entries: Vec<Entry>,
    added: HashMap<Entry, GoalRef>,
}

impl Draft {
    /// A goal that may be cited now, and is proved later.
    pub fn state(&mut self, left: TermRef, right: Vec<TermRef>) -> GoalRef {
        self.entries.push(Entry { left, right, method: None });
        self.entries.len() as GoalRef - 1
    }

    pub fn prove(&mut self, goal: GoalRef, method: Method) {
        self.entries[goal as usize].method = Some(method);
    }

    /// The method of a premise, where it has one already. It also proves any goal with a larger right side.
    pub fn method_of(&self, premise: Premise) -> Method {
        let method = premise.and_then(|goal| self.entries[goal as usize].method.clone());
        method.unwrap_or_else(|| Method::weaken(premise))
    }

    /// A goal with its proof.
    pub fn add(&mut self, left: TermRef, right: Vec<TermRef>, method: Method) -> GoalRef {
        *self.added.entry(Entry { left, right, method: Some(method) }).or_insert_with_key(|entry| {
            self.entries.push(entry.clone());
            self.entries.len() as GoalRef - 1
        })
    }

    pub fn left(&self, goal: GoalRef) -> TermRef {
        self.entries[goal as usize].left
    }

    pub fn right(&self, goal: GoalRef) -> &[TermRef] {
        &self.entries[goal as usize].right
    }

    /// The goals that the two conclusions need, ranked and in order. The caller adds the terms and heads.
    pub fn finish(self, conclusions: [Premise; 2], meter: &mut Meter) -> Metered<Inclusion> {
        let mut methods = Vec::new();
        let mut sides = Vec::new();
        for entry in self.entries {
            methods.push(entry.method.unwrap_or_else(|| Method::weaken(None)));
            sides.push((entry.left, entry.right));
        }
        let needed = reachable(&mut methods, conclusions, meter)?;
        let ranks = least_ranks(&methods, &needed, meter)?;
        let mut order = premises_first(&methods, &needed, meter)?;
        order.sort_by_key(|&goal| ranks[goal as usize]);
        let mut positions = vec![0; methods.len()];
        for (position, &goal) in (0..).zip(&order) {
            positions[goal as usize] = position;
        }
        let mut proof = Inclusion::default();
        for goal in order.into_iter().map(|goal| goal as usize) {
            let mut method = std::mem::replace(&mut methods[goal], Method::weaken(None));
            method.citations().into_iter().for_each(|cited| *cited = positions[*cited as usize]);
            let (left, right) = std::mem::take(&mut sides[goal]);
            meter.spend(1 + right.len())?;
            proof.goals.push(Goal::new(left, right, ranks[goal], method.widenings, method.rule));
        }
        [proof.forward, proof.backward] = conclusions.map(|premise| premise.map(|goal| positions[goal as usize]));
        Ok(proof)
    }
}

fn reachable(methods: &mut [Method], conclusions: [Premise; 2], meter: &mut Meter) -> Metered<Vec<GoalRef>> {
    let mut seen = vec![false; methods.len()];
    let mut found = Vec::new();
    let mut pending: Vec<GoalRef> = conclusions.into_iter().flatten().collect();
    while let Some(goal) = pending.pop() {
        meter.spend(1)?;
        if !std::mem::replace(&mut seen[goal as usize], true) {
            found.push(goal);
            pending.extend(methods[goal as usize].citations().into_iter().map(|cited| *cited));
        }
    }
    Ok(found)
}

/// No cycle passes through a Lemma, so no rank reaches the number of goals. Were there one, the checker would say so.
fn least_ranks(methods: &[Method], needed: &[GoalRef], meter: &mut Meter) -> Metered<Vec<u32>> {
    let mut users = vec![Vec::new(); methods.len()];
    for &goal in needed {
        for &(cited, order) in &methods[goal as usize].unguarded {
            users[cited as usize].push((goal, u32::from(order == Order::LowerRank)));
        }
    }
    let mut ranks = vec![0; methods.len()];
    let mut pending = needed.to_vec();
    while let Some(goal) = pending.pop() {
        meter.spend(1 + users[goal as usize].len())?;
        for &(user, gap) in &users[goal as usize] {
            let least = u32::min(ranks[goal as usize] + gap, needed.len() as u32);
            if ranks[user as usize] < least {
                ranks[user as usize] = least;
                pending.push(user);
            }
        }
    }
    Ok(ranks)
}

/// Each goal after those that must come earlier.
fn premises_first(methods: &[Method], needed: &[GoalRef], meter: &mut Meter) -> Metered<Vec<GoalRef>> {
    let mut entered = vec![false; methods.len()];
    let mut order = Vec::new();
    let mut pending: Vec<(GoalRef, bool)> = needed.iter().map(|&goal| (goal, false)).collect();
    while let Some((goal, is_leaving)) = pending.pop() {
        meter.spend(1)?;
        if is_leaving {
            order.push(goal);
        } else if !std::mem::replace(&mut entered[goal as usize], true) {
            pending.push((goal, true));
            let earlier = methods[goal as usize].unguarded.iter().filter(|(_, order)| *order == Order::Earlier);
            pending.extend(earlier.map(|&(cited, _)| (cited, false)));
        }
    }
    Ok(order)
}
