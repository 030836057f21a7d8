//! A parser as a deterministic pushdown automaton, which reads the end of the input and then empties its stack.
//!
//! The stack holds LR states. The control state holds the lookahead and the reduction under way. One rule runs the
//! parser until it needs the next token or a deeper state, so it either pops its top or pushes above it.

use fixedbitset::FixedBitSet;
use foldhash::fast::RandomState;
use foldhash::{HashMap, HashSet};
use indexmap::IndexSet;
use pdacert_certs::limits;

use super::tables::{Control, LrState, READY, Rest, Tables, Task, Token};
use crate::import::Remark;
use crate::import::reader::Stop;

/// A position in [`Automaton::controls`].
pub(super) type ControlId = u32;

/// The position of [`READY`], the only control state that reads.
pub(super) const READING: ControlId = 0;

#[derive(Debug, Default)]
pub(super) struct Automaton {
    pub controls: IndexSet<Control, RandomState>,
    /// Many rules have one effect.
    pub effects: IndexSet<Effect, RandomState>,
    pub rules: Vec<Rule>,
    /// The stack at the start, where the control state is [`READING`]. The top is last.
    pub start: Vec<LrState>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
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
    /// Pushes these states above the top, the last one topmost, and waits for a token.
    Push(Vec<LrState>),
}

/// Finds the heads that can occur, as far as the pairs of adjacent LR states tell.
struct Explorer<'a> {
    tables: &'a Tables,
    automaton: Automaton,
    /// The LR states that can lie directly below each one.
    below: Vec<Vec<LrState>>,
    adjacent: HashSet<(LrState, LrState)>,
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

impl Automaton {
    pub fn of(tables: &Tables, stop: &Stop) -> Result<Self, Remark> {
        let count = tables.states.len();
        let mut explorer = Explorer {
            tables,
            automaton: Self { controls: IndexSet::from_iter([READY]), ..Self::default() },
            below: vec![Vec::new(); count],
            adjacent: HashSet::default(),
            entered: vec![HashMap::default(); count],
            left: vec![HashMap::default(); count],
            pending: Vec::new(),
            size: 0,
        };
        let mut start = vec![0];
        if explorer.run(READY, &mut start)? != Some(READY) {
            start = vec![0];
        }
        explorer.stack_up(&start);
        while let Some((top, task, lookaheads)) = explorer.pending.pop() {
            stop.check()?;
            explorer.enter(top, task, lookaheads)?;
        }
        Ok(Self { start, ..explorer.automaton })
    }
}

pub(super) fn too_large() -> Remark {
    Remark::new("the parser is too large: its automaton would pass the limits of a model")
}

impl Explorer<'_> {
    fn run(&self, control: Control, stack: &mut Vec<LrState>) -> Result<Option<Control>, Remark> {
        match self.tables.run(control, stack) {
            Rest::In(control) => Ok(Some(control)),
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
            let tables = self.tables;
            let reads = tables.states[top as usize].actions.iter().map(|&(token, _)| Some(token));
            let tokens = if control == READY { reads.collect() } else { vec![None] };
            for token in tokens {
                if let Some(Control { lookahead, task }) = self.add_rule(control, top, token)? {
                    exits.entry(task).or_default().grow_and_insert(lookahead.map_or(0, |token| token as usize + 1));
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

    /// Adds the rule unless it ends in a syntax error. If it pops, gives the control state after it.
    fn add_rule(&mut self, control: Control, top: LrState, token: Option<Token>) -> Result<Option<Control>, Remark> {
        let mut stack = vec![top];
        let Some(next) = self.run(Control { lookahead: token.or(control.lookahead), ..control }, &mut stack)? else {
            return Ok(None);
        };
        self.size += 1 + stack.len();
        if self.size > limits::STATEMENT_SIZE {
            return Err(too_large());
        }
        let exit = stack.is_empty().then_some(next);
        let effect = if stack.is_empty() {
            Effect::Pop(self.automaton.controls.insert_full(next).0 as ControlId)
        } else {
            self.stack_up(&stack);
            Effect::Push(stack[1..].to_vec())
        };
        let control = self.automaton.controls.insert_full(control).0 as ControlId;
        let effect = self.automaton.effects.insert_full(effect).0 as u32;
        self.automaton.rules.push(Rule { control, top, token, effect });
        Ok(exit)
    }

    /// Notes that the parser waits for a token with these states on top of its stack.
    fn stack_up(&mut self, stack: &[LrState]) {
        for (&lower, &upper) in stack.iter().zip(&stack[1..]) {
            if self.adjacent.insert((lower, upper)) {
                self.below[upper as usize].push(lower);
                let exits = self.left[upper as usize].iter();
                self.pending.extend(exits.map(|(&task, lookaheads)| (lower, task, lookaheads.clone())));
            }
        }
        if let Some(&top) = stack.last().filter(|&&top| !self.entered[top as usize].contains_key(&Task::Consult)) {
            self.entered[top as usize].insert(Task::Consult, Lookaheads::new());
            self.pending.push((top, Task::Consult, Lookaheads::from_iter([0])));
        }
    }
}
