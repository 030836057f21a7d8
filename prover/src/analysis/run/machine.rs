//! The moves of a statement, with every right side stored once so that a number can name each of its suffixes.

use foldhash::HashMap;
use pdacert_certs::Statement;
use pdacert_certs::statement::{Config, EmptyStack, Label, Relation, Rule, State, Symbol};
use smallvec::{SmallVec, smallvec};

/// Ends each right side in [`Machine::cells`].
const END: Symbol = Symbol::MAX;

/// A suffix of a right side. The empty one, and that of each single symbol, have just one number.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Suffix(u32);

impl Suffix {
    pub const EMPTY: Self = Self(1);

    pub fn single(symbol: Symbol) -> Self {
        Self(2 * symbol)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Transition {
    /// None where a tuple or a constant gives way to its component, which takes no step.
    pub label: Option<Label>,
    pub state: State,
    pub pushed: Suffix,
}

/// Where a run has to end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Aim {
    Anywhere,
    EmptyStack,
    FinalState,
}

impl Aim {
    /// A word counts under `relation language` if it is accepted, and otherwise if it can be read.
    pub fn of(statement: &Statement) -> Self {
        match (statement.relation, &statement.finals) {
            (Relation::Language, Some(_)) => Self::FinalState,
            (Relation::Language, None) => Self::EmptyStack,
            _ => Self::Anywhere,
        }
    }
}

pub(crate) struct Machine<'a> {
    pub statement: &'a Statement,
    cells: Vec<Symbol>,
    /// One for each rule of the statement.
    transitions: Vec<Transition>,
    /// What a constant does in the state of each of its components.
    components: HashMap<(State, Symbol), SmallVec<[Transition; 4]>>,
    /// The configurations from which runs start, each above the bottom symbol.
    starts: Vec<(State, Suffix)>,
}

impl<'a> Machine<'a> {
    /// The searches name a start by its position in `starts`.
    pub fn new(statement: &'a Statement, starts: &[&Config]) -> Self {
        let cells = (0..statement.symbols.len() as Symbol + 2).flat_map(|symbol| [symbol, END]).collect();
        let mut machine =
            Self { statement, cells, transitions: Vec::new(), components: HashMap::default(), starts: Vec::new() };
        for Rule { label, target, .. } in &statement.rules {
            let pushed = machine.store(&target.stack);
            machine.transitions.push(Transition { label: Some(*label), state: target.state, pushed });
        }
        for (&symbol, constant) in &statement.constants {
            for (&selector, component) in statement.selectors.iter().zip(&constant.components) {
                let transitions = if constant.recursive {
                    machine.recursive_component(symbol, component)
                } else {
                    smallvec![Transition {
                        label: None,
                        state: component.state,
                        pushed: machine.store(&component.stack)
                    }]
                };
                machine.components.insert((selector, symbol), transitions);
            }
        }
        for start in starts {
            let stack = machine.store(&[&start.stack[..], &[machine.bottom()]].concat());
            machine.starts.push((start.state, stack));
        }
        machine
    }

    /// The moves of the component with the constant below it.
    fn recursive_component(&mut self, constant: Symbol, component: &Config) -> SmallVec<[Transition; 4]> {
        let Some((&top, below)) = component.stack.split_first() else { return SmallVec::new() };
        let rules = &self.statement.rules[self.rules_of(component.state, top)];
        let transition = |Rule { label, target, .. }: &Rule| {
            let pushed = self.store(&[&target.stack, below, &[constant]].concat());
            Transition { label: Some(*label), state: target.state, pushed }
        };
        rules.iter().map(transition).collect()
    }

    fn store(&mut self, stack: &[Symbol]) -> Suffix {
        match *stack {
            [] => Suffix::EMPTY,
            [symbol] => Suffix::single(symbol),
            _ => {
                let start = self.cells.len() as u32;
                self.cells.extend(stack.iter().chain(&[END]));
                Suffix(start)
            }
        }
    }

    /// The symbol under every stack.
    pub(super) fn bottom(&self) -> Symbol {
        self.statement.symbols.len() as Symbol
    }

    pub(super) fn start(&self, position: usize) -> (State, Suffix) {
        self.starts[position]
    }

    /// The top symbol and the rest.
    pub(super) fn split(&self, Suffix(at): Suffix) -> Option<(Symbol, Suffix)> {
        let rest = match self.cells[at as usize..] {
            [END, ..] => return None,
            [_, END, ..] => Suffix::EMPTY,
            [_, last, END, ..] => Suffix::single(last),
            _ => Suffix(at + 1),
        };
        Some((self.cells[at as usize], rest))
    }

    /// The top first.
    pub(super) fn symbols(&self, Suffix(at): Suffix) -> &[Symbol] {
        self.cells[at as usize..].split(|&cell| cell == END).next().unwrap_or_default()
    }

    fn rules_of(&self, state: State, symbol: Symbol) -> std::ops::Range<usize> {
        let rules = &self.statement.rules;
        let start = rules.partition_point(|rule| (rule.state, rule.symbol) < (state, symbol));
        start..start + rules[start..].iter().take_while(|rule| (rule.state, rule.symbol) == (state, symbol)).count()
    }

    pub(super) fn transitions(&self, state: State, symbol: Symbol) -> SmallVec<[Transition; 4]> {
        if symbol == self.bottom() {
            // After its exit the bottom is a symbol without moves.
            let exit = |label| Transition { label: Some(label), state, pushed: Suffix::single(symbol + 1) };
            return exit_label(self.statement, state).map(exit).into_iter().collect();
        }
        if self.statement.constants.contains_key(&symbol) {
            let passes = || smallvec![Transition { label: None, state, pushed: Suffix::EMPTY }];
            return self.components.get(&(state, symbol)).cloned().unwrap_or_else(passes);
        }
        SmallVec::from_slice(&self.transitions[self.rules_of(state, symbol)])
    }

    /// The label, unless the move reads nothing.
    pub fn letter(&self, label: Option<Label>) -> Option<Label> {
        label.filter(|&label| label != Label::Tau || self.statement.relation == Relation::Strong)
    }

    pub(super) fn meets(&self, aim: Aim, state: State, top: Symbol) -> bool {
        match aim {
            Aim::Anywhere => true,
            Aim::EmptyStack => top == self.bottom(),
            Aim::FinalState => self.statement.finals.as_ref().is_some_and(|all| all.binary_search(&state).is_ok()),
        }
    }

    /// The moves that the rules give a configuration.
    pub fn successors(&self, config: &Config) -> Vec<(Label, Config)> {
        let apply = |transition: &Transition, below: &[Symbol]| Config {
            state: transition.state,
            stack: [self.symbols(transition.pushed), below].concat(),
        };
        let mut config = config.clone();
        while let Some((&top, below)) = config.stack.split_first() {
            match &self.transitions(config.state, top)[..] {
                [alias @ Transition { label: None, .. }] => config = apply(alias, below),
                moves => return moves.iter().filter_map(|it| Some((it.label?, apply(it, below)))).collect(),
            }
        }
        Vec::new()
    }
}

/// What the empty stack does in a state.
pub(super) fn exit_label(statement: &Statement, state: State) -> Option<Label> {
    match (statement.relation, statement.empty_stack) {
        (Relation::Language, _) | (_, EmptyStack::Dead) => None,
        (_, EmptyStack::Stop) => Some(Label::Exit(0)),
        (_, EmptyStack::State) => Some(Label::Exit(state)),
    }
}
