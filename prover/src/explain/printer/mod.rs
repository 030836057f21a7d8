//! Terms as phrases in the model's notation.

mod abbreviations;
mod stacks;
mod variables;

use foldhash::HashMap;
use pdacert_certs::proof::Head;
use pdacert_certs::statement::{Config, EmptyStack, Label, Notation, Relation, State, Symbol};
use pdacert_check::{Action, Grammar, Shape, Term, count};

use self::abbreviations::Abbreviated;
use self::stacks::{StackRef, Stacks};
use self::variables::{Variable, Variables};
use super::document::Numbering;
use super::names::{Device, Devices, Names};
use super::phrase::{Mark, Phrase, Sign, Span, phrase};

/// The symbols that a term may show before its remaining arguments are abbreviated. It also bounds the recursion.
const TERM_WIDTH: usize = 24;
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
    abbreviations: Numbering<(Scope, Abbreviated)>,
    /// The text of each wide tuple.
    tuples: Vec<Phrase>,
    tuple_numbers: HashMap<Phrase, usize>,
    /// What is left of [`TERM_WIDTH`].
    width: usize,
}

impl<'a> Printer<'a> {
    pub fn new(grammar: Grammar<'a>, names: Names<'a>) -> Self {
        let (devices, scope, constants, stacks, abbreviations, tuples, tuple_numbers) = Default::default();
        let variables = vec![Variables::default()];
        Self {
            grammar,
            names,
            devices,
            scope,
            constants,
            variables,
            stacks,
            abbreviations,
            tuples,
            tuple_numbers,
            width: 0,
        }
    }

    pub fn new_scope(&mut self) -> Scope {
        self.variables.push(Variables::default());
        Scope(self.variables.len() - 1)
    }

    pub fn term(&mut self, term: Term) -> Phrase {
        self.width = TERM_WIDTH;
        self.spell(term)
    }

    pub fn pair(&mut self, left: Term, sign: Sign, right: Term) -> Phrase {
        // The other side may show that the variable is a stack.
        if matches!(self.grammar.terms.shape(left), Shape::Var(_)) {
            self.term(right);
        }
        phrase![self.term(left), " ", sign, " ", self.term(right)]
    }

    pub fn arrow(&mut self, action: Action) -> Phrase {
        Span::Arrow(self.action(action)).into()
    }

    pub fn action(&mut self, action: Action) -> Phrase {
        match action {
            Action::Label(Label::Exit(_)) if self.names.statement.relation == Relation::Language => "(accept)".into(),
            Action::Label(label) => self.names.label(label),
            Action::Variable(variable) => {
                self.devices.insert(Device::OwnAction);
                phrase!["(", self.variable(variable), ")"]
            }
        }
    }

    /// `from -l-> … -m-> to`
    pub fn path(&mut self, from: Term, moves: &[(Action, Term)]) -> Phrase {
        let mut path = self.term(from);
        let shown = if moves.len() > self.names.room.items { 1 } else { moves.len() };
        for (position, &(action, target)) in moves.iter().enumerate() {
            if position < shown || position + 2 >= moves.len() {
                path.push(phrase![" ", self.arrow(action), " ", self.term(target)]);
            } else if position == shown {
                path.push(phrase![" ", Sign::Ellipsis, format!(" ({})", count(moves.len() - 3, "more move"))]);
            }
        }
        path
    }

    /// Whether the stack has symbols that can never come to the top, which its term lacks.
    pub fn buries_symbols(&self, config: &Config) -> bool {
        let is_final = |finals: &[State]| u32::from(finals.binary_search(&config.state).is_ok());
        let mut states = vec![self.finals().map_or(config.state, |finals| 2 * config.state + is_final(finals))];
        config.stack.iter().any(|&symbol| {
            let is_buried = states.is_empty();
            states = states.iter().flat_map(|&state| self.grammar.exits(state, symbol)).copied().collect();
            states.sort_unstable();
            states.dedup();
            is_buried
        })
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
            Shape::App(_) if self.finals().is_some() => "(accepting)".into(),
            Shape::App(_) => Sign::EmptyStack.into(),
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
        let (exits, arguments) = (self.grammar.exits(state, symbol), self.grammar.terms.arguments(term));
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

    fn bottom(&mut self, stack: StackRef) -> Option<Phrase> {
        let tuple = self.stacks.bottom(stack).clone();
        if self.is_empty(&tuple) {
            return None;
        }
        let shapes = tuple.iter().map(|&(state, term)| (state, self.grammar.terms.shape(term)));
        if shapes.clone().all(|(_, shape)| shape == Shape::Any) {
            return Some(self.made_up(Device::Any, Mark::plain('*')));
        }
        let variables: Vec<(State, u32)> = shapes
            .filter_map(|(state, shape)| if let Shape::Var(v) = shape { Some((state, v)) } else { None })
            .collect();
        if let Some(mark) = self.variables[self.scope.0].name_below(&variables)
            && variables.len() == tuple.len()
        {
            return Some(self.made_up(Device::StackVariable, mark));
        }
        if self.names.statement.notation == Notation::Stateless {
            return Some(self.argument(tuple[0].1));
        }
        Some(self.tuple(&tuple))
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
