//! A parser as a pushdown automaton, which reads the end of the input and then empties its stack.
//!
//! The stack holds LR states. The control state holds the lookahead and the reduction under way. One rule runs the
//! parser until it needs the next token or a deeper state, so it either pops its top or pushes above it.
//! The automaton is deterministic, except where a GLR parser forks: there it has a silent rule for each action.

use fixedbitset::FixedBitSet;
use foldhash::fast::RandomState;
use foldhash::{HashMap, HashSet};
use indexmap::IndexSet;
use pdacert_certs::limits;
use smallvec::{SmallVec, smallvec};

use super::tables::{Action, Control, LrState, READY, Rest, Tables, Task, Token};
use crate::import::Remark;
use crate::import::reader::Stop;

/// A position in [`Automaton::controls`].
pub(super) type ControlId = u32;

/// The position of [`READY`], the only control state that reads.
pub(super) const READING: ControlId = 0;

#[derive(Clone, Debug, Default)]
pub(super) struct Automaton {
    /// How many stack symbols it has.
    pub lr_states: u32,
    pub controls: IndexSet<Control, RandomState>,
    /// Many rules have one effect.
    pub effects: IndexSet<Effect, RandomState>,
    pub rules: Vec<Rule>,
    /// The stack at the start of each parser, where the control state is [`READING`]. The top is last.
    pub starts: Vec<Vec<LrState>>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Rule {
    pub control: ControlId,
    pub top: LrState,
    pub token: Option<Token>,
    /// A position in [`Automaton::effects`].
    pub effect: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Effect {
    Pop(ControlId),
    /// Pushes these states above the top, the last one topmost, and waits for a token or forks.
    Push(ControlId, Vec<LrState>),
}

/// Finds the heads that can occur, as far as the pairs of adjacent LR states tell.
struct Explorer<'a> {
    tables: &'a Tables,
    automaton: Automaton,
    /// The LR states that can lie directly below each one.
    below: Vec<Vec<LrState>>,
    adjacent: HashSet<(LrState, LrState)>,
    /// The heads at which a run has ended without a pop.
    stops: HashSet<(LrState, Control)>,
    /// For each LR state, the tasks with which it has been on top, each with its lookaheads.
    entered: Vec<HashMap<Task, Lookaheads>>,
    /// The same for those with which it has been popped.
    left: Vec<HashMap<Task, Lookaheads>>,
    /// Heads that may be new.
    pending: Vec<(LrState, Task, Lookaheads)>,
    size: usize,
}

/// Bit 0 stands for no lookahead, and bit `t + 1` for the token `t`.
type Lookaheads = FixedBitSet;

fn bit_of(lookahead: Option<Token>) -> usize {
    lookahead.map_or(0, |token| token as usize + 1)
}

impl Automaton {
    pub fn of(tables: &Tables, stop: &Stop) -> Result<Self, Remark> {
        let count = tables.states.len();
        let mut explorer = Explorer {
            tables,
            automaton: Self { controls: IndexSet::from_iter([READY]), ..Self::default() },
            below: vec![Vec::new(); count],
            adjacent: HashSet::default(),
            stops: HashSet::default(),
            entered: vec![HashMap::default(); count],
            left: vec![HashMap::default(); count],
            pending: Vec::new(),
            size: 0,
        };
        let mut start = vec![0];
        if explorer.run(READY, &mut start)? != Some(READY) {
            start = vec![0];
        }
        explorer.stack_up(&start, READY);
        while let Some((top, task, lookaheads)) = explorer.pending.pop() {
            stop.check()?;
            explorer.enter(top, task, lookaheads)?;
        }
        Ok(Self { lr_states: count as u32, starts: vec![start], ..explorer.automaton })
    }
}

pub(super) fn too_large() -> Remark {
    Remark::new("the parser is too large: its automaton would pass the limits of a model")
}

impl Explorer<'_> {
    fn run(&self, control: Control, stack: &mut Vec<LrState>) -> Result<Option<Control>, Remark> {
        match self.tables.run(control, stack) {
            Rest::In(control) | Rest::Fork(control) => Ok(Some(control)),
            Rest::Never => Ok(None),
            Rest::Unknown => Err(Remark::new("the parser makes millions of reductions between two tokens")),
        }
    }

    fn enter(&mut self, top: LrState, task: Task, mut lookaheads: Lookaheads) -> Result<(), Remark> {
        let known = self.entered[top as usize].entry(task).or_default();
        lookaheads.difference_with(known);
        known.union_with(&lookaheads);
        let mut exits: HashMap<Task, Lookaheads> = HashMap::default();
        for bit in lookaheads.ones() {
            let control = Control { lookahead: bit.checked_sub(1).map(|token| token as Token), task };
            for (token, action) in self.beginnings(control, top) {
                if let Some(Control { lookahead, task }) = self.add_rule(control, top, token, action)? {
                    exits.entry(task).or_default().grow_and_insert(bit_of(lookahead));
                }
            }
        }
        for (task, mut lookaheads) in exits {
            let known = self.left[top as usize].entry(task).or_default();
            lookaheads.difference_with(known);
            known.union_with(&lookaheads);
            if !lookaheads.is_clear() {
                self.pending.extend(self.below[top as usize].iter().map(|&lower| (lower, task, lookaheads.clone())));
            }
        }
        Ok(())
    }

    /// For each rule of a head: the token that it reads, and the action that it chooses.
    fn beginnings(&self, control: Control, top: LrState) -> SmallVec<[(Option<Token>, Option<Action>); 1]> {
        let row = &self.tables.states[top as usize];
        match (control.task, control.lookahead) {
            (Task::Consult, None) => row.tokens().map(|token| (Some(token), None)).collect(),
            (Task::Consult, Some(token)) => row.choices(token).map(|action| (None, Some(action))).collect(),
            _ => smallvec![(None, None)],
        }
    }

    /// Adds the rule unless it ends in a syntax error. If it pops, gives the control state after it.
    fn add_rule(
        &mut self,
        control: Control,
        top: LrState,
        token: Option<Token>,
        action: Option<Action>,
    ) -> Result<Option<Control>, Remark> {
        let mut stack = vec![top];
        let lookahead = token.or(control.lookahead);
        let begun = action.map_or(Control { lookahead, ..control }, |action| action.take(lookahead, &mut stack));
        let Some(next) = self.run(begun, &mut stack)? else { return Ok(None) };
        self.size += 1 + stack.len();
        if self.size > limits::STATEMENT_SIZE {
            return Err(too_large());
        }
        let exit = stack.is_empty().then_some(next);
        let next_id = self.automaton.controls.insert_full(next).0 as ControlId;
        let effect = if stack.is_empty() {
            Effect::Pop(next_id)
        } else {
            self.stack_up(&stack, next);
            Effect::Push(next_id, stack[1..].to_vec())
        };
        let control = self.automaton.controls.insert_full(control).0 as ControlId;
        let effect = self.automaton.effects.insert_full(effect).0 as u32;
        self.automaton.rules.push(Rule { control, top, token, effect });
        Ok(exit)
    }

    /// Notes that the parser waits for a token, or forks, with these states on top of its stack.
    fn stack_up(&mut self, stack: &[LrState], control: Control) {
        for (&lower, &upper) in stack.iter().zip(&stack[1..]) {
            if self.adjacent.insert((lower, upper)) {
                self.below[upper as usize].push(lower);
                let exits = self.left[upper as usize].iter();
                self.pending.extend(exits.map(|(&task, lookaheads)| (lower, task, lookaheads.clone())));
            }
        }
        if let Some(&top) = stack.last().filter(|&&top| self.stops.insert((top, control))) {
            self.pending.push((top, control.task, Lookaheads::from_iter([bit_of(control.lookahead)])));
        }
    }
}
