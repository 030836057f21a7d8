//! Parses configurations, the paper's extended processes, and first-order terms, all into [`Config`].
//!
//! A tuple is a stack symbol whose name is its own canonical text, and `f(s, t)` is the stack `f (s, t)`.

use crate::lexer::{Kind, Line, Token, is_empty_word};
use crate::limits;
use crate::parser::{Parsed, Parser, intern};
use crate::statement::{Config, Constant, MADE_UP, NIL_SYMBOL, Notation, State, Symbol};
use crate::text::Problem;

impl Parser {
    pub(crate) fn symbol(&mut self, name: &str) -> Symbol {
        intern(&mut self.symbols, &mut self.statement.symbols, name)
    }

    /// A state by its name or, after a `states` line, by its selector.
    pub(crate) fn state(&mut self, token: &Token, line: &Line) -> Parsed<State> {
        match token.number().filter(|_| !self.statement.selectors.is_empty()) {
            Some(number) => self.selector(number, line),
            None => Ok(intern(&mut self.states, &mut self.statement.states, &token.text)),
        }
    }

    fn selector(&mut self, number: usize, line: &Line) -> Parsed<State> {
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
    pub(crate) fn side(&mut self, line: &mut Line) -> Parsed<Config> {
        let start = line.position;
        let process = self.process(line, 0)?;
        if line.position == start { Err(line.expected("a stack (`eps` is the empty one)")) } else { Ok(process) }
    }

    pub(crate) fn process(&mut self, line: &mut Line, depth: usize) -> Parsed<Config> {
        let mut process = match self.statement.notation {
            Notation::Grammar => return self.term(line, depth),
            Notation::Stateless => Config { state: self.statement.selectors[0], stack: Vec::new() },
            Notation::Pda => match line.name("a state")? {
                token if token.number() == Some(0) && !self.statement.selectors.is_empty() => self.nil(),
                token => Config { state: self.state(&token, line)?, stack: Vec::new() },
            },
        };
        loop {
            let symbol = match line.take(Kind::Name) {
                Some(token) if !token.quoted && is_empty_word(&token.text) => continue,
                Some(token) => token.text,
                None if line.take_mark("(") => {
                    let components = self.components(line, depth)?;
                    self.tuple(components, line)?.into()
                }
                None => return Ok(process),
            };
            let mut count = 1;
            if line.take_mark("^") {
                let power = line.name("a number of copies")?.number();
                count = power.ok_or_else(|| line.error(Problem::Expected("a number of copies")))?;
            }
            self.grow(count, line)?;
            // `X^0` must leave no trace of X, or the canonical text would name other symbols than the file.
            if count > 0 {
                process.stack.extend(std::iter::repeat_n(self.symbol(&symbol), count));
            } else if symbol.starts_with(MADE_UP) {
                return Err(line.error(Problem::Expected("at least one copy of a tuple")));
            }
        }
    }

    fn nil(&mut self) -> Config {
        Config { state: self.statement.selectors[0], stack: vec![self.symbol(NIL_SYMBOL)] }
    }

    /// What stands between `(`, just read, and `)`.
    pub(crate) fn components(&mut self, line: &mut Line, depth: usize) -> Parsed<Vec<Config>> {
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

    /// Records a tuple, and gives its name.
    fn tuple(&mut self, components: Vec<Config>, line: &Line) -> Parsed<String> {
        let name = format!("{MADE_UP}{}", self.statement.show_tuple(&components));
        self.grow(name.len(), line)?;
        let symbol = self.symbol(&name);
        self.statement.constants.insert(symbol, Constant { recursive: false, components });
        Ok(name)
    }

    fn term(&mut self, line: &mut Line, depth: usize) -> Parsed<Config> {
        let token = line.name("a term")?;
        let parameter = self.parameters.iter().flatten().position(|name| *name == token.text);
        match token.number().or(parameter.map(|position| position + 1)) {
            Some(0) => return Ok(self.nil()),
            Some(number) if self.parameters.as_ref().is_some_and(|names| number > names.len()) => {
                return Err(line.error(Problem::NoSuchSelector));
            }
            Some(number) => return Ok(Config { state: self.selector(number, line)?, stack: Vec::new() }),
            None => {}
        }
        let has_arguments = line.take_mark("(") && !line.take_mark(")");
        let arguments = if has_arguments { self.components(line, depth)? } else { Vec::new() };
        let mut stack = vec![self.function(&token, arguments.len(), line)?];
        if has_arguments {
            let name = self.tuple(arguments, line)?;
            stack.push(self.symbol(&name));
        }
        Ok(Config { state: self.statement.selectors[0], stack })
    }

    /// `f(x, y)` on the left of a rule. A parameter may also be written as its own number.
    pub(crate) fn function_head(&mut self, line: &mut Line) -> Parsed<Symbol> {
        let function = line.name("a function")?;
        if function.number().is_some() {
            return Err(line.error(Problem::Expected("a function; quote a name that is a number")));
        }
        let mut names: Vec<String> = Vec::new();
        if line.take_mark("(") && !line.take_mark(")") {
            while names.is_empty() || line.take_mark(",") {
                let token = line.name("a parameter")?;
                self.selector(names.len() + 1, line)?;
                names.push(match token.number() {
                    Some(number) if number == names.len() + 1 => MADE_UP.to_string(),
                    Some(_) => return Err(line.error(Problem::NoSuchSelector)),
                    None if names.iter().any(|name| *name == token.text) => {
                        return Err(line.error(Problem::RepeatedName));
                    }
                    None => token.text.into_owned(),
                });
            }
            line.mark(")", "`,` or `)`")?;
        }
        let symbol = self.function(&function, names.len(), line)?;
        self.parameters = Some(names);
        Ok(symbol)
    }

    fn function(&mut self, token: &Token, arity: usize, line: &Line) -> Parsed<Symbol> {
        let symbol = self.symbol(&token.text);
        match *self.statement.arities.entry(symbol).or_insert(arity as u32) {
            known if known as usize == arity => Ok(symbol),
            known => Err(crate::SyntaxError::new(line.number, line.source, token.offset, Problem::Arity(known))),
        }
    }

    fn grow(&mut self, amount: usize, line: &Line) -> Parsed<()> {
        self.size = self.size.saturating_add(amount);
        if self.size > limits::STATEMENT_SIZE { Err(line.error(Problem::TooLarge)) } else { Ok(()) }
    }
}
