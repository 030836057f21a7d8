//! Parses configurations, the paper's extended processes, and first-order terms, all into [`Config`].
//!
//! A tuple is a stack symbol of its own, and `f(s, t)` is the stack `f (s, t)`.

use std::iter::repeat_n;

use foldhash::HashMap;

use crate::limits;
use crate::model::cursor::Cursor;
use crate::model::lexer::{Kind, Token};
use crate::model::parser::{Parsed, Parser, intern};
use crate::model::statement::{Config, Constant, MADE_UP, NIL_SYMBOL, Notation, State, Symbol};
use crate::model::text::Problem;

impl Parser {
    pub(crate) fn symbol(&mut self, name: &str) -> Symbol {
        intern(&mut self.symbols, &mut self.statement.symbols, name)
    }

    /// A state by its name or, after a `states` line, by its selector.
    pub(crate) fn state(&mut self, token: &Token, line: &Cursor) -> Parsed<State> {
        match token.number().filter(|_| !self.statement.selectors.is_empty()) {
            Some(number) => {
                // The canonical text spells the name out.
                let state = self.selector(number, line)?;
                self.grow(self.statement.states[state as usize].len(), line).map(|()| state)
            }
            None => Ok(intern(&mut self.states, &mut self.statement.states, &token.text)),
        }
    }

    fn selector(&mut self, number: usize, line: &Cursor) -> Parsed<State> {
        if self.statement.notation == Notation::Grammar && number <= limits::SELECTORS {
            self.make_up_selectors(number);
        }
        let state = number.checked_sub(1).and_then(|position| self.statement.selectors.get(position));
        state.copied().ok_or_else(|| line.error(Problem::NoSuchSelector))
    }

    pub(crate) fn make_up_selectors(&mut self, count: usize) {
        for number in self.statement.selectors.len() + 1..=count {
            let state = intern(&mut self.states, &mut self.statement.states, &format!("{MADE_UP}{number:04}"));
            self.statement.selectors.push(state);
        }
    }

    /// A process where, unlike on the right of a rule, writing nothing is a slip.
    pub(crate) fn side(&mut self, line: &mut Cursor) -> Parsed<Config> {
        let start = line.position;
        let process = self.process(line, 0)?;
        if line.position == start { Err(line.expected("a stack (`eps` is the empty one)")) } else { Ok(process) }
    }

    pub(crate) fn process(&mut self, line: &mut Cursor, depth: usize) -> Parsed<Config> {
        let mut process = match self.statement.notation {
            Notation::Grammar => return self.term(line, depth),
            Notation::Stateless => Config { state: self.statement.selectors[0], stack: Vec::new() },
            Notation::Pda => match line.name("a state")? {
                token if token.number() == Some(0) && !self.statement.selectors.is_empty() => self.nil(),
                token => Config { state: self.state(&token, line)?, stack: Vec::new() },
            },
        };
        loop {
            if let Some(token) = line.take(Kind::Name) {
                // `X^0` must leave no trace of X, or the canonical text would name other symbols than the file.
                if !token.is_empty_word()
                    && let count @ 1.. = self.power(line)?
                {
                    process.stack.extend(repeat_n(self.symbol(&token.text), count));
                }
            } else if line.take_mark("(") {
                let state_position = line.position.saturating_sub(2);
                let tuple = self.tuple(line, depth)?;
                // `pX(P, Q)` would otherwise be a state named `pX`, which passes through the tuple.
                if process.stack.is_empty() && !self.statement.selectors.contains(&process.state) {
                    return Err(line.error_at(state_position, Problem::UnnumberedState));
                }
                match self.power(line)? {
                    0 => return Err(line.error(Problem::Expected("at least one copy of a tuple"))),
                    count => process.stack.extend(repeat_n(tuple, count)),
                }
            } else {
                return Ok(process);
            }
        }
    }

    /// The number of copies of the symbol just read.
    fn power(&mut self, line: &mut Cursor) -> Parsed<usize> {
        let count = if line.take_mark("^") { line.name("a number of copies")?.number() } else { Some(1) };
        let count = count.ok_or_else(|| line.error(Problem::Expected("a number of copies")))?;
        self.grow(count, line).map(|()| count)
    }

    fn nil(&mut self) -> Config {
        Config { state: self.statement.selectors[0], stack: vec![self.symbol(NIL_SYMBOL)] }
    }

    /// What stands between `(`, just read, and `)`.
    pub(crate) fn components(&mut self, line: &mut Cursor, depth: usize) -> Parsed<Vec<Config>> {
        if self.statement.notation == Notation::Stateless || self.statement.selectors.is_empty() {
            return Err(line.error(Problem::NeedsSelectors));
        }
        if depth == limits::NESTING {
            return Err(line.error(Problem::TooDeep));
        }
        let mut components = Vec::new();
        while components.is_empty() || line.take_mark(",") {
            components.push(self.process(line, depth + 1)?);
            self.selector(components.len(), line)?;
        }
        line.mark(")", "`,` or `)`")?;
        Ok(components)
    }

    /// Tuples are told apart by their components. The name, which the printer gives, only decides their order.
    fn tuple(&mut self, line: &mut Cursor, depth: usize) -> Parsed<Symbol> {
        let components = self.components(line, depth)?;
        let name = self.statement.tuple_name(&components);
        self.grow(name.len(), line)?;
        Ok(*self.tuples.entry(components.clone()).or_insert_with(|| {
            let symbol = self.statement.symbols.len() as Symbol;
            self.statement.symbols.push(name);
            self.statement.constants.insert(symbol, Constant { recursive: false, components });
            symbol
        }))
    }

    fn term(&mut self, line: &mut Cursor, depth: usize) -> Parsed<Config> {
        let token = line.name("a term")?;
        let parameter = self.parameters.as_ref().and_then(|numbers| numbers.get(&*token.text).copied());
        match token.number().or(parameter) {
            Some(0) => return Ok(self.nil()),
            Some(number) if self.parameters.as_ref().is_some_and(|numbers| number > numbers.len()) => {
                return Err(line.error(Problem::NoSuchSelector));
            }
            Some(number) => return Ok(Config { state: self.selector(number, line)?, stack: Vec::new() }),
            None => {}
        }
        let has_arguments = line.take_mark("(") && !line.take_mark(")");
        let arguments = if has_arguments { Some(self.tuple(line, depth)?) } else { None };
        let arity = arguments.map_or(0, |tuple| self.statement.constants[&tuple].components.len());
        let stack = [self.function(&token, arity, line)?].into_iter().chain(arguments).collect();
        Ok(Config { state: self.statement.selectors[0], stack })
    }

    /// `f(x, y)` on the left of a rule. A parameter may also be written as its own number.
    pub(crate) fn function_head(&mut self, line: &mut Cursor) -> Parsed<Symbol> {
        let function = line.name("a function")?;
        if function.number().is_some() {
            return Err(line.error(Problem::Expected("a function; quote a name that is a number")));
        }
        let mut numbers = HashMap::default();
        if line.take_mark("(") && !line.take_mark(")") {
            while numbers.is_empty() || line.take_mark(",") {
                let token = line.name("a parameter")?;
                let number = numbers.len() + 1;
                self.selector(number, line)?;
                let name = match token.number() {
                    Some(written) if written != number => return Err(line.error(Problem::NoSuchSelector)),
                    Some(_) => format!("{MADE_UP}{number}"),
                    None => token.text.into_owned(),
                };
                if numbers.insert(name, number).is_some() {
                    return Err(line.error(Problem::RepeatedName));
                }
            }
            line.mark(")", "`,` or `)`")?;
        }
        let symbol = self.function(&function, numbers.len(), line)?;
        self.parameters = Some(numbers);
        Ok(symbol)
    }

    fn function(&mut self, token: &Token, arity: usize, line: &Cursor) -> Parsed<Symbol> {
        let symbol = self.symbol(&token.text);
        match *self.statement.arities.entry(symbol).or_insert(arity as u32) {
            known if known as usize == arity => Ok(symbol),
            known => Err(crate::SyntaxError::new(line.number, line.source, token.offset, Problem::Arity(known))),
        }
    }

    fn grow(&mut self, amount: usize, line: &Cursor) -> Parsed<()> {
        self.size = self.size.saturating_add(amount);
        if self.size > limits::STATEMENT_SIZE { Err(line.error(Problem::TooLarge)) } else { Ok(()) }
    }
}
