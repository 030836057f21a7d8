//! Terms as phrases in the model's notation. What does not fit in a row gets a name, and a row of its own.

use pdacert_certs::proof::Head;
use pdacert_certs::statement::{EmptyStack, Label, Notation, Relation, State, Symbol};
use pdacert_check::{Action, Grammar, Shape, Term, count};

use super::document::{Numbering, Row, Section};
use super::names::{Device, Devices, Names};
use super::phrase::{Mark, Phrase, Sign, Span, phrase};
use super::stacks::{StackRef, Stacks};
use super::variables::{Variable, Variables};

/// The symbols that a term may show before its remaining arguments are abbreviated. It also bounds the recursion.
const TERM_WIDTH: usize = 24;
/// A long stack is cut where a multiple of this many runs is left, so that stacks with one suffix share its name.
const STACK_STRIDE: u32 = 12;
/// The runs that are shown above any cut.
const STACK_TOP: u32 = 4;

/// The rows within which a variable keeps its name.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Scope(usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Abbreviated {
    Term(Term),
    Stack(StackRef),
}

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
    /// What is left of [`TERM_WIDTH`].
    width: usize,
}

impl<'a> Printer<'a> {
    pub fn new(grammar: Grammar<'a>, names: Names<'a>) -> Self {
        let (devices, scope, constants, stacks, abbreviations) = Default::default();
        let variables = vec![Variables::default()];
        Self { grammar, names, devices, scope, constants, variables, stacks, abbreviations, width: 0 }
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

    /// The symbols of the configuration that the term is shown as.
    pub fn stack_height(&mut self, term: Term) -> usize {
        let Shape::App(Head::Top(state, _)) = self.grammar.terms.shape(term) else { return 0 };
        let stack = self.stacks.read(&self.grammar, self.names, [(state, term)].into());
        self.stacks.get(stack).symbols as usize
    }

    /// Defines the abbreviations, in each other's terms.
    pub fn glossary(&mut self) -> Section {
        let mut section = Section::list("Abbreviations", self.names.room.brief());
        while let Some((scope, item)) = self.abbreviations.get(section.rows.len()) {
            if !section.has_room_for(0, self.abbreviations.len() - section.rows.len(), "abbreviation") {
                break;
            }
            (self.scope, self.width) = (scope, TERM_WIDTH);
            let mark = self.abbreviation(item);
            let definition = match item {
                Abbreviated::Term(term) => self.spell(term),
                Abbreviated::Stack(stack) => self.stack_definition(stack),
            };
            section.rows.push(Row::definition(mark, phrase![Span::Mark(mark), " = ", definition]));
        }
        section
    }

    pub fn constant(&mut self, head: u32, arity: usize) -> Mark {
        self.names.fresh(Mark::at('V', self.constants.number((head, arity))))
    }

    fn abbreviation(&mut self, item: Abbreviated) -> Mark {
        let (stem, scope) = match item {
            Abbreviated::Stack(stack) if self.is_empty(self.stacks.bottom(stack)) => ('S', Scope::default()),
            Abbreviated::Stack(_) => ('S', self.scope),
            Abbreviated::Term(_) => ('T', self.scope),
        };
        self.names.fresh(Mark::at(stem, self.abbreviations.number((scope, item))))
    }

    fn made_up(&mut self, device: Device, mark: Mark) -> Phrase {
        self.devices.insert(device);
        Span::Mark(self.names.fresh(mark)).into()
    }

    fn argument(&mut self, term: Term) -> Phrase {
        let item = Abbreviated::Term(term);
        let is_leaf = self.grammar.terms.arguments(term).is_empty();
        if !is_leaf && (self.width == 0 || self.abbreviations.contains((self.scope, item))) {
            return Span::Link(self.abbreviation(item)).into();
        }
        self.spell(term)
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

    fn stack(&mut self, mut stack: StackRef) -> Phrase {
        let mut parts = Vec::new();
        while let Some((symbol, copies, below)) = self.stacks.get(stack).run {
            if parts.len() as u32 >= STACK_TOP && self.stacks.get(stack).runs.is_multiple_of(STACK_STRIDE) {
                parts.push(Span::Link(self.abbreviation(Abbreviated::Stack(stack))).into());
                return Phrase::join(parts, " ");
            }
            parts.push(self.names.symbol(symbol).power(copies as usize));
            (stack, self.width) = (below, self.width.saturating_sub(1));
        }
        parts.extend(self.bottom(stack));
        Phrase::join(parts, " ")
    }

    /// A stack too long for the glossary is measured, not continued.
    fn stack_definition(&mut self, stack: StackRef) -> Phrase {
        let whole = self.stacks.get(stack);
        if whole.runs as usize <= self.names.room.items.saturating_mul(4) {
            return self.stack(stack);
        }
        let runs = std::iter::successors(whole.run, |&(_, _, below)| self.stacks.get(below).run);
        let top = runs.take(STACK_STRIDE as usize).map(|run| self.names.symbol(run.0).power(run.1 as usize));
        let top = phrase![Phrase::join(top, " "), " ", Sign::Ellipsis, format!(" ({} symbols in all)", whole.symbols)];
        Phrase::join([top].into_iter().chain(self.bottom(stack)), " ")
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
        self.devices.insert(Device::Tuple);
        let limit = self.names.room.items;
        let entries = tuple.iter().map(|&(state, term)| phrase![self.state(state), ": ", self.argument(term)]);
        Some(phrase!["(", Phrase::abridge(entries, ", ", limit), ")"])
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
