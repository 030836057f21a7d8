//! Terms as phrases in the model's notation.

mod abbreviations;
mod moves;
mod popping;
mod stacks;
mod templates;
mod variables;

use std::cmp::Reverse;

use foldhash::{HashMap, HashSet};
use pdacert_certs::proof::Head;
use pdacert_certs::statement::{EmptyStack, Notation, Relation, State, Symbol};
use pdacert_check::{Grammar, Shape, Term};

use self::abbreviations::Abbreviated;
pub use self::moves::Meaning;
use self::stacks::{StackRef, Stacks, Tuple};
use self::templates::Template;
use self::variables::{Variable, Variables};
use super::document::{Board, Numbering, Pile};
use super::names::{Device, Devices, Names};
use super::phrase::{Mark, Phrase, Sign, Span, phrase};
use crate::explain::tuning::TERM_WIDTH;

/// The rows within which a variable keeps its name.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Scope(usize);

pub struct Printer<'a> {
    pub grammar: Grammar<'a>,
    pub names: Names<'a>,
    pub devices: Devices,
    pub scope: Scope,
    /// The auxiliary heads that have been mentioned, with their arities.
    pub constants: Numbering<(u32, usize)>,
    variables: Vec<Variables>,
    stacks: Stacks,
    shown: HashSet<Term>,
    abbreviations: Numbering<(Scope, Abbreviated)>,
    /// The text of each wide tuple.
    tuples: Vec<Phrase>,
    tuple_numbers: HashMap<Phrase, usize>,
    templates: Vec<Template>,
    /// What is left of [`TERM_WIDTH`].
    width: usize,
}

impl<'a> Printer<'a> {
    pub fn new(grammar: Grammar<'a>, names: Names<'a>) -> Self {
        Self {
            grammar,
            names,
            devices: Devices::new(),
            scope: Scope::default(),
            constants: Numbering::default(),
            variables: vec![Variables::default()],
            stacks: Stacks::default(),
            shown: HashSet::default(),
            abbreviations: Numbering::default(),
            tuples: Vec::new(),
            tuple_numbers: HashMap::default(),
            templates: Vec::new(),
            width: 0,
        }
    }

    pub fn new_scope(&mut self) -> Scope {
        self.variables.push(Variables::default());
        Scope(self.variables.len() - 1)
    }

    pub fn term(&mut self, term: Term) -> Phrase {
        self.shown.insert(term);
        self.width = TERM_WIDTH;
        self.spell(term)
    }

    pub fn pair(&mut self, left: Term, sign: Sign, right: Term) -> Phrase {
        self.name_variables([left, right]);
        phrase![self.term(left), " ", sign, " ", self.term(right)]
    }

    /// Names the variables that lie right below the stacks, first those of a side that has nothing else there.
    pub fn name_variables(&mut self, sides: [Term; 2]) {
        let mut tuples: Vec<Tuple> = sides.into_iter().filter_map(|side| self.tuple_below(side)).collect();
        tuples.sort_by_key(|tuple| {
            let distinct: HashSet<u32> = self.variables_in(tuple).into_iter().map(|entry| entry.1).collect();
            (tuple.len() - distinct.len(), Reverse(distinct.len()))
        });
        for tuple in tuples {
            let variables = self.variables_in(&tuple);
            self.variables[self.scope.0].name_below(&variables);
        }
    }

    pub fn board(&mut self, left: Term, sign: Sign, right: Term) -> Board {
        self.name_variables([left, right]);
        Board { left: self.pile(left), right: Some((sign, self.pile(right))) }
    }

    fn pile(&mut self, term: Term) -> Pile {
        let Some((state, mut stack)) = self.read(term) else {
            return Pile { state: phrase![], cells: vec![self.term(term)] };
        };
        let mut cells = Vec::new();
        self.width = TERM_WIDTH;
        while let Some((symbol, copies, below)) = self.stacks.get(stack).run.filter(|_| cells.len() < Pile::HEIGHT) {
            let symbol = self.names.symbol(symbol);
            match copies as usize {
                copies if cells.len() + copies <= Pile::HEIGHT => cells.extend(std::iter::repeat_n(symbol, copies)),
                copies => cells.push(symbol.power(copies)),
            }
            stack = below;
        }
        cells.extend(Some(self.stack(stack)).filter(|rest| !rest.is_empty()));
        let state = if self.names.statement.notation == Notation::Pda { self.state(state) } else { phrase![] };
        Pile { state, cells }
    }

    /// The term as a state and a stack, if it is shown as one.
    fn read(&mut self, term: Term) -> Option<(State, StackRef)> {
        let Shape::App(Head::Top(state, symbol)) = self.grammar.terms.shape(term) else { return None };
        let is_stack = self.names.statement.notation != Notation::Grammar && !self.names.is_nil(symbol);
        is_stack.then(|| (state, self.stacks.read(&self.grammar, self.names, [(state, term)].into())))
    }

    fn tuple_below(&mut self, term: Term) -> Option<Tuple> {
        let (_, stack) = self.read(term)?;
        Some(self.stacks.bottom(stack).clone())
    }

    fn has_top(&self, tuple: &[(State, Term)]) -> bool {
        stacks::pop(&self.grammar, self.names, tuple).is_some()
    }

    fn variables_in(&self, tuple: &[(State, Term)]) -> Vec<(State, u32)> {
        let variable = |&(state, term): &(State, Term)| match self.grammar.terms.shape(term) {
            Shape::Var(variable) => Some((state, variable)),
            _ => None,
        };
        tuple.iter().filter_map(variable).collect()
    }

    pub fn constant(&mut self, head: u32, arity: usize) -> Mark {
        self.names.fresh(Mark::at('V', self.constants.number((head, arity))))
    }

    fn made_up(&mut self, device: Device, mark: Mark) -> Phrase {
        self.devices.insert(device);
        Span::Mark(self.names.fresh(mark)).into()
    }

    fn spell(&mut self, term: Term) -> Phrase {
        self.width = self.width.saturating_sub(1);
        let statement = self.names.statement;
        match self.grammar.terms.shape(term) {
            Shape::Var(variable) => self.variable(variable),
            Shape::Any => self.made_up(Device::Any, Mark::plain('*')),
            Shape::App(Head::Top(_, symbol)) if self.names.is_nil(symbol) => self.names.symbol(symbol),
            Shape::App(Head::Top(state, symbol)) if statement.notation == Notation::Grammar => {
                self.function(state, symbol, term)
            }
            Shape::App(Head::Top(state, _)) => {
                let stack = self.stacks.read(&self.grammar, self.names, [(state, term)].into());
                phrase![self.state_prefix(state), self.stack(stack)]
            }
            Shape::App(Head::Aux(head)) => {
                let arguments: Vec<_> = self.grammar.terms.arguments(term).iter().copied().map(Some).collect();
                phrase![Span::Link(self.constant(head, arguments.len())), self.argument_list(&arguments)]
            }
            Shape::App(Head::Exit(state)) if self.exits_differ() && statement.notation == Notation::Grammar => {
                self.names.state(state)
            }
            Shape::App(Head::Exit(state)) if self.exits_differ() => phrase![self.state_prefix(state), Sign::EmptyStack],
            Shape::App(Head::Nil) if !self.empty_stack_is_nil() => self.made_up(Device::Nil, Mark::plain('0')),
            Shape::App(_) if self.finals().is_some() => {
                self.devices.insert(Device::Accepted);
                "(accept)".into()
            }
            Shape::App(_) => self.empty_stack(),
        }
    }

    fn variable(&mut self, variable: u32) -> Phrase {
        let variables = &mut self.variables[self.scope.0];
        if self.names.statement.notation == Notation::Stateless {
            variables.name_below(&[(0, variable)]);
        }
        match variables.name(variable) {
            Variable::Stack(state, mark) => {
                phrase![self.state_prefix(state), self.made_up(Device::StackVariable, mark)]
            }
            Variable::Term(mark) => self.made_up(Device::Variable, mark),
        }
    }

    /// The term lacks the arguments that no run of the function reaches.
    fn function(&mut self, state: State, symbol: Symbol, term: Term) -> Phrase {
        let statement = self.names.statement;
        let exits = self.grammar.exits(state, symbol);
        let arguments = self.grammar.terms.arguments(term);
        let arity = statement.arities.get(&symbol).map_or(0, |&arity| arity as usize);
        let at = |selector| exits.binary_search(selector).ok().map(|position| arguments[position]);
        let arguments: Vec<Option<Term>> = statement.selectors.iter().take(arity).map(at).collect();
        phrase![self.names.symbol(symbol), self.argument_list(&arguments)]
    }

    fn argument_list(&mut self, arguments: &[Option<Term>]) -> Phrase {
        if arguments.is_empty() {
            return Phrase::default();
        }
        let limit = self.names.room.items;
        let arguments = arguments.iter().map(|argument| match *argument {
            Some(term) => self.argument(term),
            None => self.made_up(Device::Unreachable, Mark::plain('_')),
        });
        phrase!["(", Phrase::abridge(arguments, ", ", limit), ")"]
    }

    fn state_prefix(&mut self, state: State) -> Phrase {
        if self.names.statement.notation == Notation::Pda { phrase![self.state(state), " "] } else { phrase![] }
    }

    /// Under acceptance by final state, the checker's state `2p + 1` is p with a final state passed since the last letter.
    fn state(&mut self, state: State) -> Phrase {
        match self.finals() {
            Some(finals) if state % 2 == 1 && finals.binary_search(&(state / 2)).is_err() => {
                self.devices.insert(Device::PassedFinal);
                phrase![self.names.state(state / 2), "!"]
            }
            Some(_) => self.names.state(state / 2),
            None => self.names.state(state),
        }
    }

    /// What is left below the last symbol of a stack, unless that is the empty stack.
    fn bottom(&mut self, stack: StackRef) -> Option<Phrase> {
        let tuple = self.stacks.bottom(stack).clone();
        if tuple.is_empty() && self.stacks.get(stack).may_hide_symbols {
            return Some(self.made_up(Device::Buried, Mark::plain('_')));
        }
        if self.is_empty(&tuple) {
            return None;
        }
        if let Some((device, mark)) = self.plain_bottom(&tuple) {
            return Some(self.made_up(device, mark));
        }
        if self.names.statement.notation == Notation::Stateless {
            return Some(self.argument(tuple[0].1));
        }
        Some(self.templated(&tuple).unwrap_or_else(|| self.tuple(&tuple)))
    }

    /// The one mark that stands for the whole tuple, if it is any stack or a stack variable.
    fn plain_bottom(&mut self, tuple: &[(State, Term)]) -> Option<(Device, Mark)> {
        if tuple.iter().all(|&(_, term)| self.grammar.terms.shape(term) == Shape::Any) {
            return Some((Device::Any, Mark::plain('*')));
        }
        let variables = self.variables_in(tuple);
        let mark = self.variables[self.scope.0].name_below(&variables)?;
        (variables.len() == tuple.len()).then_some((Device::StackVariable, mark))
    }

    fn empty_stack(&mut self) -> Phrase {
        if self.names.statement.notation == Notation::Pda && !self.exits_differ() {
            self.devices.insert(Device::EmptyStack);
        }
        Sign::EmptyStack.into()
    }

    fn finals(&self) -> Option<&'a [State]> {
        let statement = self.names.statement;
        statement.finals.as_deref().filter(|_| statement.relation == Relation::Language)
    }

    fn exits_differ(&self) -> bool {
        self.names.statement.relation != Relation::Language && self.names.statement.empty_stack == EmptyStack::State
    }

    fn empty_stack_is_nil(&self) -> bool {
        self.names.statement.relation != Relation::Language && self.names.statement.empty_stack == EmptyStack::Dead
    }

    /// Whether each term is what its state does on the empty stack.
    fn is_empty(&self, tuple: &[(State, Term)]) -> bool {
        tuple.iter().all(|&(state, term)| {
            let is_nil = self.empty_stack_is_nil() || (self.finals().is_some() && state % 2 == 0);
            let head = if is_nil { Head::Nil } else { Head::Exit(if self.exits_differ() { state } else { 0 }) };
            self.grammar.terms.shape(term) == Shape::App(head)
        })
    }
}
