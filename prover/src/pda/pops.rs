//! The cheapest way to pop each top into each state.
//!
//! Each top has a *row*: the states in which it can be popped, with their weights. So has each beginning of a right
//! side, which all rules that start alike share. A row is the least of some other rows, its *inputs*, each plus a
//! weight:
//!
//! - a top's inputs are the right sides of its rules, at the cost of the move;
//! - the inputs of `q α X` are the tops `r X`, for each state `r` in the row of `q α`, at that state's weight.
//!
//! Rows are first computed depth-first, which is final unless the automaton is recursive. Then those whose inputs have
//! changed are recomputed in rounds, in the same order, until none changes. Only the tops that are demanded, and those
//! that their rules can bring up, are ever looked at.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::mem;

use foldhash::HashMap;
use pdacert_certs::proof::MoveRef;
use smallvec::SmallVec;

use super::{Pda, Rule, State, Symbol, TopId};
use crate::collections::budget::Budget;
use crate::collections::length::Length;

/// What a path costs. No weight is below `ZERO`, and a sum is at least as great as each part.
pub(crate) trait Weight: Clone + Ord {
    const ZERO: Self;

    fn plus(&self, other: &Self) -> Self;

    /// What one sum costs a [`Budget`].
    fn steps(&self) -> usize {
        1
    }
}

/// Asks only whether there is a path.
impl Weight for () {
    const ZERO: Self = ();

    fn plus(&self, (): &Self) {}
}

/// Sums stop at `u32::MAX`.
impl Weight for u32 {
    const ZERO: Self = 0;

    fn plus(&self, other: &Self) -> Self {
        self.saturating_add(*other)
    }
}

impl Weight for Length {
    const ZERO: Self = Length::ZERO;

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn steps(&self) -> usize {
        Length::steps(self)
    }
}

/// The weight of one move, or none if paths may not take it. Aliases are free, and are not asked about.
pub(crate) type Cost<W> = fn(&Pda, &Rule) -> Option<W>;

/// The cheapest way to pop a top into one state.
pub(crate) struct Pop<W> {
    pub exit: State,
    pub weight: W,
    /// The rule that the way starts with.
    pub rule: MoveRef,
    /// The rest of the way is made of pops of a lower rank.
    pub rank: u32,
}

/// The cheapest way in which the rules of `top` bring another top up.
pub(crate) struct Call<W> {
    pub top: TopId,
    /// The rule that the way starts with.
    pub rule: MoveRef,
    pub weight: W,
}

/// A position in [`Pops::rows`].
type RowId = u32;
/// Counts the computations of rows. The rank of a pop is the time when it was last improved.
type Time = u32;

/// What a row is about.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Subject {
    Top(TopId),
    /// A state over no symbol.
    Start(State),
    /// A beginning of a right side, and its next symbol.
    Extension(RowId, Symbol),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Unvisited,
    /// It waits on [`Pops::path`] for its inputs.
    Open,
    Current,
    /// An input has changed, and it waits in [`Pops::outdated`].
    Outdated,
}

struct Input<W> {
    row: RowId,
    weight: W,
    /// The rule, for a top; the state, for an extension.
    origin: u32,
    /// Whether it was added, or its weight lowered, since the row was last computed.
    is_new: bool,
}

struct Row<W> {
    subject: Subject,
    status: Status,
    /// By ascending exit.
    pops: SmallVec<[Pop<W>; 1]>,
    /// By ascending origin.
    inputs: SmallVec<[Input<W>; 1]>,
    /// The rows that have it as an input, or extend it.
    users: SmallVec<[RowId; 4]>,
    /// When it was first computed, which is its place in each round; when last; and when it last changed.
    first_computed: Time,
    computed: Time,
    changed: Time,
}

/// Call [`Self::demand`] for some tops, then [`Self::complete`], and then read the results. This may be repeated.
pub(crate) struct Pops<'a, W> {
    pda: &'a Pda<'a>,
    cost: Cost<W>,
    /// Gives the exits of tops that need no search, since an earlier one has found them.
    known: fn(&'a Pda<'a>, TopId) -> Option<&'a [State]>,
    rows: Vec<Row<W>>,
    index: HashMap<Subject, RowId>,
    /// The stack of the depth-first search.
    path: Vec<RowId>,
    /// By round, and then by place in the round.
    outdated: BinaryHeap<Reverse<(u32, Time, RowId)>>,
    /// The round and the place of the row that was last taken from there.
    position: (u32, Time),
    now: Time,
    /// By state, while a row is computed: one more than the position of its pop, or else 0.
    slots: Vec<u32>,
    /// By row, for those of tops.
    calls: Vec<Vec<Call<W>>>,
    /// The rows before this one have had their calls listed.
    listed: usize,
}

impl<'a> Pops<'a, ()> {
    pub(super) fn knowing(self, known: fn(&'a Pda<'a>, TopId) -> Option<&'a [State]>) -> Self {
        Self { known, ..self }
    }
}

impl<'a, W: Weight> Pops<'a, W> {
    /// Only a top's [own rules](Pda::own_rules) are followed, since the others never lead to a pop.
    pub fn new(pda: &'a Pda<'a>, cost: Cost<W>) -> Self {
        Self {
            pda,
            cost,
            known: |_, _| None,
            rows: Vec::new(),
            index: HashMap::default(),
            path: Vec::new(),
            outdated: BinaryHeap::new(),
            position: (0, Time::MAX),
            now: 0,
            slots: vec![0; pda.states as usize],
            calls: Vec::new(),
            listed: 0,
        }
    }

    /// Asks for the pops of this top, and so of all that its rules can bring up.
    pub fn demand(&mut self, top: TopId) {
        let row = self.row(Subject::Top(top));
        self.path.push(row);
    }

    /// Finds the pops and the calls. After a stop, the next call goes on from there.
    pub fn complete<B: Budget>(&mut self, budget: &mut B) -> Result<(), B::Stop> {
        self.find_pops(budget)?;
        self.calls.resize_with(self.rows.len(), Vec::new);
        while self.listed < self.rows.len() {
            let steps = self.list_calls(self.listed);
            self.listed += 1;
            budget.spend(steps)?;
        }
        Ok(())
    }

    /// As [`Self::complete`], without the calls.
    pub fn find_pops<B: Budget>(&mut self, budget: &mut B) -> Result<(), B::Stop> {
        loop {
            let Some(&id) = self.path.last() else {
                let Some(Reverse((round, place, id))) = self.outdated.pop() else { return Ok(()) };
                self.position = (round, place);
                self.rows[id as usize].status = Status::Open;
                self.path.push(id);
                continue;
            };
            let height = self.path.len();
            let mut steps = 1;
            if let Status::Unvisited | Status::Open = self.rows[id as usize].status {
                self.open(id, budget)?;
                if self.path.len() > height {
                    continue;
                }
                steps += self.compute(id);
            }
            self.path.pop();
            budget.spend(steps)?;
        }
    }

    /// The tops that were demanded or brought up, in the order in which they were met.
    pub fn tops(&self) -> impl Iterator<Item = TopId> {
        self.rows.iter().filter_map(|row| if let Subject::Top(top) = row.subject { Some(top) } else { None })
    }

    /// By ascending exit; so if every move has a weight, in the order of the head's arguments.
    pub fn of(&self, top: TopId) -> &[Pop<W>] {
        self.index.get(&Subject::Top(top)).map_or(&[], |&row| &self.rows[row as usize].pops)
    }

    /// One for each top whose rules bring this one up.
    pub fn calls(&self, top: TopId) -> &[Call<W>] {
        self.index.get(&Subject::Top(top)).map_or(&[], |&row| &self.calls[row as usize])
    }

    fn row(&mut self, subject: Subject) -> RowId {
        let next = self.rows.len() as RowId;
        let id = *self.index.entry(subject).or_insert(next);
        if id == next {
            let exits = match &subject {
                Subject::Top(top) => (self.known)(self.pda, *top),
                Subject::Start(state) => Some(std::slice::from_ref(state)),
                Subject::Extension(prefix, _) => {
                    self.rows[*prefix as usize].users.push(id);
                    None
                }
            };
            self.rows.push(Row {
                subject,
                status: if exits.is_some() { Status::Current } else { Status::Unvisited },
                pops: exits
                    .into_iter()
                    .flatten()
                    .map(|&exit| Pop { exit, weight: W::ZERO, rule: 0, rank: 0 })
                    .collect(),
                inputs: SmallVec::new(),
                users: SmallVec::new(),
                first_computed: 0,
                computed: 0,
                changed: 0,
            });
        }
        id
    }

    /// Brings the row's inputs up to date, and puts those on the path that have not been visited.
    fn open<B: Budget>(&mut self, id: RowId, budget: &mut B) -> Result<(), B::Stop> {
        let row = &self.rows[id as usize];
        match row.subject {
            Subject::Top(top) if row.status == Status::Unvisited => self.add_rules(id, top, budget)?,
            Subject::Extension(prefix, _) if self.rows[prefix as usize].status == Status::Unvisited => {
                self.path.push(prefix);
            }
            Subject::Extension(prefix, symbol)
                if row.computed == 0 || self.rows[prefix as usize].changed > row.computed =>
            {
                self.follow_prefix(id, prefix, symbol);
            }
            _ => {}
        }
        self.rows[id as usize].status = Status::Open;
        Ok(())
    }

    fn add_rules<B: Budget>(&mut self, id: RowId, top: TopId, budget: &mut B) -> Result<(), B::Stop> {
        let pda = self.pda;
        let mut inputs = SmallVec::new();
        for (position, rule) in (0..).zip(pda.own_rules(top)) {
            let weight = if pda.alias(top).is_some() { Some(W::ZERO) } else { (self.cost)(pda, rule) };
            let Some(weight) = weight else { continue };
            let mut row = self.row(Subject::Start(rule.state));
            for &symbol in pda.pushed(rule) {
                budget.spend(4)?;
                row = self.row(Subject::Extension(row, symbol));
            }
            inputs.push(Input { row, weight, origin: position, is_new: true });
        }
        inputs.iter().for_each(|input: &Input<W>| self.add_user(input.row, id));
        self.rows[id as usize].inputs = inputs;
        Ok(())
    }

    /// Gives an extension one input for each state in the row of its prefix.
    fn follow_prefix(&mut self, id: RowId, prefix: RowId, symbol: Symbol) {
        let pops = mem::take(&mut self.rows[prefix as usize].pops);
        let mut old = mem::take(&mut self.rows[id as usize].inputs).into_iter().peekable();
        let inputs = pops.iter().map(|pop| match old.next_if(|input| input.origin == pop.exit) {
            Some(input) if input.weight == pop.weight => input,
            Some(input) => Input { weight: pop.weight.clone(), is_new: true, ..input },
            None => {
                let row = self.row(Subject::Top(self.pda.top(pop.exit, symbol)));
                self.add_user(row, id);
                Input { row, weight: pop.weight.clone(), origin: pop.exit, is_new: true }
            }
        });
        self.rows[id as usize].inputs = inputs.collect();
        self.rows[prefix as usize].pops = pops;
    }

    fn add_user(&mut self, input: RowId, user: RowId) {
        let row = &mut self.rows[input as usize];
        row.users.push(user);
        self.path.extend((row.status == Status::Unvisited).then_some(input));
    }

    /// Takes in what has changed in the row's inputs since it was last computed. Gives the steps that this took.
    fn compute(&mut self, id: RowId) -> usize {
        self.now += 1;
        let row = &mut self.rows[id as usize];
        let last = mem::replace(&mut row.computed, self.now);
        if last == 0 {
            row.first_computed = self.now;
        }
        row.status = Status::Current;
        let mut pops = mem::take(&mut row.pops);
        let mut inputs = mem::take(&mut row.inputs);
        let known = pops.len();
        let mut has_changed = false;
        let mut cells = 2 * known + inputs.len();
        (1..).zip(&pops).for_each(|(slot, pop)| self.slots[pop.exit as usize] = slot);
        for input in &mut inputs {
            let source = &self.rows[input.row as usize];
            let is_new = mem::take(&mut input.is_new);
            if !is_new && source.changed <= last {
                continue;
            }
            cells += source.pops.len() * input.weight.steps();
            for pop in source.pops.iter().filter(|pop| is_new || pop.rank > last) {
                let weight = input.weight.plus(&pop.weight);
                let slot = &mut self.slots[pop.exit as usize];
                if *slot == 0 || weight < pops[*slot as usize - 1].weight {
                    let better = Pop { exit: pop.exit, weight, rule: input.origin, rank: self.now };
                    has_changed = true;
                    if *slot == 0 {
                        pops.push(better);
                        *slot = pops.len() as u32;
                    } else {
                        pops[*slot as usize - 1] = better;
                    }
                }
            }
        }
        pops.iter().for_each(|pop| self.slots[pop.exit as usize] = 0);
        let added = pops.len() - known;
        if added > 0 {
            pops.sort_by_key(|pop| pop.exit);
        }
        self.rows[id as usize].pops = pops;
        self.rows[id as usize].inputs = inputs;
        if has_changed {
            cells += self.outdate_users(id);
        }
        // A cell is read from a short array, which is much quicker than a step.
        added + cells / 8
    }

    /// Gives their number.
    fn outdate_users(&mut self, id: RowId) -> usize {
        self.rows[id as usize].changed = self.now;
        let users = mem::take(&mut self.rows[id as usize].users);
        let (round, place) = self.position;
        for &user in &users {
            let row = &mut self.rows[user as usize];
            if row.status == Status::Current {
                row.status = Status::Outdated;
                self.outdated.push(Reverse((round + u32::from(row.first_computed <= place), row.first_computed, user)));
            }
        }
        let count = users.len();
        self.rows[id as usize].users = users;
        count
    }

    /// If the row is a top's, notes it as a caller of all that its rules bring up. Gives the steps that this took.
    fn list_calls(&mut self, caller: usize) -> usize {
        let Subject::Top(top) = self.rows[caller].subject else { return 0 };
        let mut steps = 1;
        for rule in &self.rows[caller].inputs {
            let mut row = &self.rows[rule.row as usize];
            while let Subject::Extension(prefix, _) = row.subject {
                steps += 1 + row.inputs.len() / 2;
                for input in &row.inputs {
                    let call = Call { top, rule: rule.origin, weight: rule.weight.plus(&input.weight) };
                    let calls = &mut self.calls[input.row as usize];
                    match calls.last_mut().filter(|last| last.top == top) {
                        Some(last) if call.weight < last.weight => *last = call,
                        Some(_) => {}
                        None => calls.push(call),
                    }
                }
                row = &self.rows[prefix as usize];
            }
        }
        steps
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use fastrand::Rng;

    use super::*;
    use crate::collections::budget::Allowance;

    type Table = BTreeMap<(TopId, State), u32>;

    /// The weight at which a rule pops its top into each state, by the table so far.
    fn follow(pda: &Pda, table: &Table, rule: &Rule) -> Vec<(State, u32)> {
        let start = vec![(rule.state, u32::from(!pda.is_silent(rule.label)))];
        pda.pushed(rule).iter().fold(start, |reached, &symbol| {
            let pops = |(state, before): (State, u32)| {
                let top = pda.top(state, symbol);
                table.range((top, 0)..(top + 1, 0)).map(move |(&(_, exit), weight)| (exit, before + weight))
            };
            reached.into_iter().flat_map(pops).collect()
        })
    }

    #[test]
    fn interrupted_searches_find_the_least_fixpoint_in_a_well_founded_order() {
        let mut found = 0;
        for seed in 0..300 {
            let rng = &mut Rng::with_seed(seed);
            let mut model = String::new();
            for _ in 0..rng.usize(1..30) {
                let stack: String = (0..rng.usize(..4)).map(|_| format!(" X{}", rng.u8(..3))).collect();
                let label = ["a", "tau"][rng.usize(..2)];
                model += &format!("p{} X{} -{label}-> p{}{stack}\n", rng.u8(..4), rng.u8(..3), rng.u8(..4));
            }
            let statement = pdacert_certs::parse(&model).expect("a model");
            let pda = &Pda::new(&statement);
            let tops = || (0..pda.tops.len() as TopId).filter(|&top| pda.alias(top).is_none());
            let mut expected = Table::new();
            loop {
                let before = expected.clone();
                for (top, rule) in tops().flat_map(|top| pda.own_rules(top).iter().map(move |rule| (top, rule))) {
                    for (exit, weight) in follow(pda, &before, rule) {
                        expected.entry((top, exit)).and_modify(|least| *least = weight.min(*least)).or_insert(weight);
                    }
                }
                if expected == before {
                    break;
                }
            }
            let mut pops = Pops::new(pda, |pda, rule| Some(u32::from(!pda.is_silent(rule.label))));
            for top in tops() {
                pops.demand(top);
                (0..).map(|round| Allowance(1 << round)).find_map(|mut turn| pops.complete(&mut turn).ok());
            }
            let mut ranked: Vec<_> = tops().flat_map(|top| pops.of(top).iter().map(move |pop| (top, pop))).collect();
            ranked.sort_by_key(|(_, pop)| pop.rank);
            let mut table = Table::new();
            for (top, pop) in ranked {
                let way = follow(pda, &table, &pda.own_rules(top)[pop.rule as usize]);
                assert!(way.contains(&(pop.exit, pop.weight)), "seed {seed}");
                table.insert((top, pop.exit), pop.weight);
            }
            assert_eq!(table, expected, "seed {seed}");
            let exits = tops().flat_map(|top| pda.exits(top).iter().map(move |&exit| (top, exit)));
            assert!(exits.eq(expected.keys().copied()), "seed {seed}");
            found += table.len();
        }
        assert!(found > 1000, "{found}");
    }
}
