//! Whether a statement that a program has built has the form that the parser gives.

use std::fmt::{self, Display, Formatter};

use crate::limits;
use crate::model::statement::{Claim, Config, Constant, Label, Notation, State, Statement, Symbol};

/// Why a statement or a claim is not one that a model could make.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Malformed {
    what: &'static str,
    number: u32,
}

impl Malformed {
    /// What there should be, such as `state` or `rule in ascending order at position`.
    pub fn what(self) -> &'static str {
        self.what
    }

    /// The number by which it is cited.
    pub fn number(self) -> u32 {
        self.number
    }
}

impl Display for Malformed {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "there is no {} {}", self.what, self.number)
    }
}

impl std::error::Error for Malformed {}

type Valid = Result<(), Malformed>;

fn require(condition: bool, what: &'static str, number: u32) -> Valid {
    if condition { Ok(()) } else { Err(Malformed { what, number }) }
}

fn ascend<T>(items: &[T], is_less: impl Fn(&T, &T) -> bool, what: &'static str) -> Valid {
    items.windows(2).zip(1..).try_for_each(|(pair, position)| require(is_less(&pair[0], &pair[1]), what, position))
}

impl Statement {
    /// Checks all that the meaning of a statement rests on: each number names something, lists are in canonical
    /// order without repeats, and constants are well founded. Whatever [`parse`](crate::parse) gives is valid.
    pub fn validate(&self) -> Result<(), Malformed> {
        ascend(&self.states, String::lt, "state in ascending order at position")?;
        ascend(&self.symbols, String::lt, "stack symbol in ascending order at position")?;
        ascend(&self.letters, String::lt, "letter in ascending order at position")?;
        ascend(&self.rules, |a, b| a < b, "rule in ascending order at position")?;
        ascend(&self.claims, |a, b| a.name < b.name, "claim in ascending order at position")?;
        let finals = self.finals.as_deref().unwrap_or_default();
        ascend(finals, State::lt, "final state in ascending order at position")?;
        finals.iter().chain(&self.selectors).try_for_each(|&state| self.validate_state(state))?;
        let mut selectors = self.selectors.clone();
        selectors.sort_unstable();
        ascend(&selectors, State::lt, "distinct selector at position")?;
        require(
            self.notation != Notation::Stateless || self.states.len() <= 1,
            "state in a stateless model numbered",
            1,
        )?;
        for rule in &self.rules {
            self.validate_state(rule.state)?;
            self.validate_symbol(rule.symbol)?;
            require(!self.constants.contains_key(&rule.symbol), "rule for the constant", rule.symbol)?;
            match rule.label {
                Label::Tau => {}
                Label::Letter(letter) => require((letter as usize) < self.letters.len(), "letter", letter)?,
                Label::Exit(state) => require(false, "rule with the label of exit", state)?,
            }
            self.validate_config(&rule.target)?;
        }
        self.start.iter().try_for_each(|start| self.validate_config(start))?;
        self.claims.iter().try_for_each(|claim| self.validate_claim(claim))?;
        self.constants.iter().try_for_each(|(&symbol, constant)| self.validate_constant(symbol, constant))?;
        let mut depths = vec![None; if self.constants.is_empty() { 0 } else { self.symbols.len() }];
        self.constants.keys().try_for_each(|&symbol| self.nesting(symbol, limits::NESTING, &mut depths).map(drop))
    }

    /// Checks that the two sides of a claim are configurations of this statement.
    pub fn validate_claim(&self, claim: &Claim) -> Result<(), Malformed> {
        self.validate_config(&claim.left).and_then(|()| self.validate_config(&claim.right))
    }

    /// Checks that a configuration's state and symbols are this statement's.
    pub fn validate_config(&self, config: &Config) -> Result<(), Malformed> {
        self.validate_state(config.state)?;
        config.stack.iter().try_for_each(|&symbol| self.validate_symbol(symbol))
    }

    fn validate_state(&self, state: State) -> Valid {
        require((state as usize) < self.states.len(), "state", state)
    }

    fn validate_symbol(&self, symbol: Symbol) -> Valid {
        require((symbol as usize) < self.symbols.len(), "stack symbol", symbol)
    }

    fn validate_constant(&self, symbol: Symbol, constant: &Constant) -> Valid {
        self.validate_symbol(symbol)?;
        require(self.finals.is_none(), "constant beside final states, as is stack symbol", symbol)?;
        require(constant.components.len() <= self.selectors.len(), "selector", constant.components.len() as u32)?;
        for (component, &selector) in constant.components.iter().zip(&self.selectors) {
            self.validate_config(component)?;
            let is_plain = |top| !self.constants.contains_key(top);
            let is_guarded = component.stack.first().map_or(component.state == selector, is_plain);
            require(!constant.recursive || is_guarded, "plain symbol on top of each component of constant", symbol)?;
        }
        Ok(())
    }

    /// How deep tuples nest in a symbol, if that is at most `room`. A tuple that holds itself runs out of room.
    fn nesting(&self, symbol: Symbol, room: usize, depths: &mut [Option<usize>]) -> Result<usize, Malformed> {
        let Some(tuple) = self.constants.get(&symbol).filter(|constant| !constant.recursive) else { return Ok(0) };
        let known = depths[symbol as usize];
        require(known.unwrap_or(1) <= room, "end within the limit to the nesting of tuple", symbol)?;
        if let Some(depth) = known {
            return Ok(depth);
        }
        let mut depth = 1;
        for &inner in tuple.components.iter().flat_map(|component| &component.stack) {
            depth = depth.max(1 + self.nesting(inner, room - 1, depths)?);
        }
        depths[symbol as usize] = Some(depth);
        Ok(depth)
    }
}
