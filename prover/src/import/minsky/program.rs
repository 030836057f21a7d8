//! Nondeterministic counter machines: their text, and the third counter that turns recurrence into running for ever.

use std::fmt::{self, Display, Formatter};

use pdacert_certs::{Problem, SyntaxError};

/// From 1.
pub(super) type Counter = usize;
/// The number of an instruction, from 1.
pub(super) type Address = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Instruction {
    Increment(Counter, Address),
    /// Sets the third counter to any number. No file can write this.
    Guess(Address),
    Test {
        counter: Counter,
        zero: Address,
        positive: Address,
    },
    Choose(Address, Address),
    Halt,
}

/// At least one instruction, and every jump leads to one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Program(pub(super) Vec<Instruction>);

impl Program {
    /// Parses text that [`pdacert_certs::text::decode`] has produced.
    pub fn parse(text: &str) -> Result<Self, SyntaxError> {
        let lines = (1..).zip(text.lines()).map(|(number, source)| Line::new(number, source));
        let lines: Vec<Line> = lines.filter(|line| !line.rest.is_empty()).collect();
        let last = lines.len();
        if last == 0 {
            return Err(SyntaxError::new(1, "", 0, Problem::Expected("an instruction, such as `1: halt`")));
        }
        let instructions = (1..).zip(lines).map(|(address, mut line)| line.instruction(address, last));
        instructions.collect::<Result<_, _>>().map(Self)
    }

    /// The paper's M′. Before instruction 1 it guesses how many steps will pass until the next visit there, and it
    /// halts if they run out. So it can run for ever exactly if this machine can repeat instruction 1 for ever.
    pub(super) fn with_countdown(&self) -> Self {
        let mut original = self.0.clone();
        if original.last() != Some(&Instruction::Halt) {
            original.push(Instruction::Halt);
        }
        let (halt, guard_of) = (2 * original.len(), |address: Address| 2 * address - 1);
        let doubled = (1..).zip(original).flat_map(|(address, instruction)| {
            let guard = match address {
                1 => Instruction::Guess(2),
                _ => Instruction::Test { counter: 3, zero: halt, positive: 2 * address },
            };
            let moved = match instruction {
                Instruction::Increment(counter, next) => Instruction::Increment(counter, guard_of(next)),
                Instruction::Guess(next) => Instruction::Guess(guard_of(next)),
                Instruction::Test { counter, zero, positive } => {
                    Instruction::Test { counter, zero: guard_of(zero), positive: guard_of(positive) }
                }
                Instruction::Choose(first, second) => Instruction::Choose(guard_of(first), guard_of(second)),
                Instruction::Halt => Instruction::Halt,
            };
            [guard, moved]
        });
        Self(doubled.collect())
    }
}

impl Display for Instruction {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match *self {
            Self::Increment(e, next) => write!(out, "c{e} := c{e} + 1 goto {next}"),
            Self::Guess(next) => write!(out, "c3 := * goto {next}"),
            Self::Test { counter: e, zero, positive } => {
                write!(out, "if c{e} = 0 goto {zero} else c{e} := c{e} - 1 goto {positive}")
            }
            Self::Choose(first, second) if first == second => write!(out, "goto {first}"),
            Self::Choose(first, second) => write!(out, "goto {first} or goto {second}"),
            Self::Halt => write!(out, "halt"),
        }
    }
}

struct Line<'a> {
    number: usize,
    source: &'a str,
    /// The length of the line without its comment.
    end: usize,
    /// What is left of that, from the next token on.
    rest: &'a str,
}

impl<'a> Line<'a> {
    fn new(number: usize, source: &'a str) -> Self {
        let end = source.find('#').unwrap_or(source.len());
        let mut line = Self { number, source, end, rest: &source[..end] };
        line.advance(0);
        line
    }

    /// A word, a number, `:=` or one other character; empty at the end.
    fn peek(&self) -> &'a str {
        let word = self.rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(self.rest.len());
        let mark = if self.rest.starts_with(":=") { 2 } else { self.rest.chars().next().map_or(0, char::len_utf8) };
        &self.rest[..word.max(mark)]
    }

    /// Also passes what only makes the line read as the paper's sentences do.
    fn advance(&mut self, bytes: usize) {
        self.rest = self.rest[bytes..].trim_start();
        while ["and", "then", ";", ",", "."].iter().any(|filler| self.peek().eq_ignore_ascii_case(filler)) {
            self.rest = self.rest[self.peek().len()..].trim_start();
        }
    }

    fn expected(&self, what: &'static str) -> SyntaxError {
        SyntaxError::new(self.number, self.source, self.end - self.rest.len(), Problem::Expected(what))
    }

    fn take(&mut self, token: &str) -> bool {
        let found = self.peek().eq_ignore_ascii_case(token);
        if found {
            self.advance(token.len());
        }
        found
    }

    fn need(&mut self, tokens: &[&str], what: &'static str) -> Result<(), SyntaxError> {
        if tokens.iter().all(|token| self.take(token)) { Ok(()) } else { Err(self.expected(what)) }
    }

    fn counter(&mut self, what: &'static str) -> Result<(Counter, &'static str), SyntaxError> {
        [(1, "c1"), (2, "c2")].into_iter().find(|(_, name)| self.take(name)).ok_or_else(|| self.expected(what))
    }

    fn jump(&mut self, last: Address) -> Result<Address, SyntaxError> {
        self.need(&["goto"], "`goto`")?;
        self.address(last)
    }

    fn address(&mut self, last: Address) -> Result<Address, SyntaxError> {
        let address = self.peek().parse().ok().filter(|address| (1..=last).contains(address));
        let address = address.ok_or_else(|| self.expected("the number of an instruction of this program"))?;
        self.advance(self.peek().len());
        Ok(address)
    }

    fn instruction(&mut self, address: Address, last: Address) -> Result<Instruction, SyntaxError> {
        self.need(&[&address.to_string(), ":"], "the instruction's number and `:`; the numbers count up from 1")?;
        let instruction = if self.take("halt") {
            Instruction::Halt
        } else if self.take("goto") {
            let first = self.address(last)?;
            let has_second = self.take("or");
            _ = has_second && self.take("goto");
            Instruction::Choose(first, if has_second { self.address(last)? } else { first })
        } else if self.take("if") {
            let (counter, name) = self.counter("a counter, `c1` or `c2`")?;
            self.need(&["=", "0"], "`= 0`")?;
            let zero = self.jump(last)?;
            if !self.take("otherwise") {
                self.need(&["else"], "`else`")?;
            }
            self.need(&[name, ":=", name, "-", "1"], "a decrement of the tested counter, as in `c1 := c1 - 1`")?;
            Instruction::Test { counter, zero, positive: self.jump(last)? }
        } else {
            let (counter, name) = self.counter("`c1 := c1 + 1`, `c2 := c2 + 1`, `if`, `goto` or `halt`")?;
            self.need(&[":=", name, "+", "1"], "an increment, as in `c1 := c1 + 1`; only `if` decrements")?;
            Instruction::Increment(counter, self.jump(last)?)
        };
        if self.rest.is_empty() { Ok(instruction) } else { Err(self.expected("the end of the line")) }
    }
}
