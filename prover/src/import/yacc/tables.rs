//! The tables of an LR parser, and its steps.

use crate::import::grammar::{Grammar, Item, Production};

/// A position in [`Tables::tokens`].
pub(super) type Token = u32;
/// A position in [`Tables::nonterminals`].
pub(super) type Nonterminal = u32;
/// A position in [`Tables::states`], which is the state's number in bison's report.
pub(super) type LrState = u32;

/// The end of the input.
pub(super) const END: Token = 0;

#[derive(Debug, Default)]
pub(super) struct Tables {
    /// Without `error`, which no input holds.
    pub tokens: Vec<TokenNames>,
    pub nonterminals: Vec<String>,
    /// The productions that an input can use.
    pub productions: Vec<(Nonterminal, Vec<GrammarSymbol>)>,
    pub start: Nonterminal,
    /// The parser starts in the first.
    pub states: Vec<Row>,
    /// Whether a precedence has settled a conflict.
    pub uses_precedence: bool,
    /// Whether a conflict was left to bison's default choice.
    pub has_conflicts: bool,
}

#[derive(Debug)]
pub(super) struct TokenNames {
    pub name: String,
    /// With its quotes. A report has no other name for such a token.
    pub alias: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum GrammarSymbol {
    Token(Token),
    Nonterminal(Nonterminal),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    Shift(LrState),
    /// A production's left side and length.
    Reduce(Nonterminal, u32),
    Accept,
}

#[derive(Debug, Default)]
pub(super) struct Row {
    /// The reduction that is made without a look at the next token. Then there are no `actions`.
    pub at_once: Option<Action>,
    /// Sorted. Any other token is a syntax error.
    pub actions: Vec<(Token, Action)>,
    /// What a GLR parser tries besides `actions`, where they have conflicts.
    pub alternatives: Vec<(Token, Action)>,
    /// Sorted.
    pub gotos: Vec<(Nonterminal, LrState)>,
}

/// The parser between two steps, apart from its stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Control {
    /// A token that has been read, but not shifted.
    pub lookahead: Option<Token>,
    pub task: Task,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Task {
    /// Look up the state on top of the stack.
    Consult,
    /// Pop this many more states, and then go to the nonterminal.
    Reduce(Nonterminal, u32),
    /// Empty the stack.
    Accept,
}

/// The parser waits for a token.
pub(super) const READY: Control = Control { lookahead: None, task: Task::Consult };

/// How a run without further input ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rest {
    /// It needs a token or, if its stack is empty, the states below.
    In(Control),
    /// It has a lookahead, and several actions for it.
    Fork(Control),
    /// A syntax error, or a loop that never ends.
    Never,
    /// It is still running after [`LONGEST_RUN`] steps.
    Unknown,
}

/// Only empty productions that are nested to double each other's length come near this.
const LONGEST_RUN: u32 = 1 << 22;

fn lookup<T: Copy>(entries: &[(u32, T)], key: u32) -> Option<T> {
    entries.binary_search_by_key(&key, |entry| entry.0).ok().map(|position| entries[position].1)
}

impl Row {
    fn alternatives(&self, token: Token) -> impl Iterator<Item = Action> {
        self.alternatives.iter().filter(move |entry| entry.0 == token).map(|entry| entry.1)
    }

    /// Those that are no syntax error here.
    pub fn tokens(&self) -> impl Iterator<Item = Token> {
        let mut tokens: Vec<Token> = self.actions.iter().chain(&self.alternatives).map(|entry| entry.0).collect();
        tokens.sort_unstable();
        tokens.dedup();
        tokens.into_iter()
    }

    /// All that the parser tries on this lookahead.
    pub fn choices(&self, token: Token) -> impl Iterator<Item = Action> {
        lookup(&self.actions, token).into_iter().chain(self.alternatives(token))
    }
}

impl Action {
    /// Starts the action, with this lookahead.
    pub fn take(self, lookahead: Option<Token>, stack: &mut Vec<LrState>) -> Control {
        match self {
            Self::Shift(state) => {
                stack.push(state);
                // After the end of the input, a lexer gives the end again.
                Control { lookahead: lookahead.filter(|&token| token == END), task: Task::Consult }
            }
            Self::Reduce(left, length) => Control { lookahead, task: Task::Reduce(left, length) },
            Self::Accept => Control { lookahead, task: Task::Accept },
        }
    }
}

impl Tables {
    /// Whether it is a GLR parser with conflicts.
    pub fn forks(&self) -> bool {
        self.states.iter().any(|row| !row.alternatives.is_empty())
    }

    /// Runs the parser on a stack, whose top is last, for as long as it needs no token, deeper state or choice.
    pub fn run(&self, mut control: Control, stack: &mut Vec<LrState>) -> Rest {
        // Under one lookahead, a state that is pushed above itself is pushed for ever. A run has two lookaheads at most.
        let highest = stack.len() + 2 * self.states.len();
        // Any other loop comes back to a snapshot, if these are taken at doubling distances.
        let mut snapshot = (control, Vec::new());
        for steps in 1..LONGEST_RUN {
            let Some(&top) = stack.last() else { return Rest::In(control) };
            let row = &self.states[top as usize];
            match (control.task, control.lookahead) {
                (Task::Consult, None) if row.at_once.is_none() => return Rest::In(control),
                (Task::Consult, Some(token)) if row.alternatives(token).next().is_some() => return Rest::Fork(control),
                _ => {}
            }
            let Some(next) = self.step(control, top, stack) else { return Rest::Never };
            control = next;
            if stack.len() > highest || (control == snapshot.0 && !stack.is_empty() && *stack == snapshot.1) {
                return Rest::Never;
            }
            if steps.is_power_of_two() && steps as usize > self.states.len() {
                snapshot = (control, stack.clone());
            }
        }
        Rest::Unknown
    }

    fn step(&self, Control { lookahead, task }: Control, top: LrState, stack: &mut Vec<LrState>) -> Option<Control> {
        let row = &self.states[top as usize];
        let task = match task {
            Task::Consult => {
                return Some(row.at_once.or_else(|| lookup(&row.actions, lookahead?))?.take(lookahead, stack));
            }
            Task::Reduce(left, 0) => {
                stack.push(lookup(&row.gotos, left)?);
                Task::Consult
            }
            Task::Reduce(left, length) => {
                stack.pop();
                Task::Reduce(left, length - 1)
            }
            Task::Accept => {
                stack.pop();
                task
            }
        };
        Some(Control { lookahead, task })
    }

    /// The position in a word at which the parser fails; the word's length stands for its end. None in the word is a
    /// token that the parser does not know. None is the answer if it accepts, or forks first.
    pub fn fails_at(&self, word: &[Option<Token>]) -> Option<usize> {
        let mut stack = vec![0];
        for (position, &lookahead) in word.iter().chain([&Some(END)]).enumerate() {
            match lookahead.map(|_| self.run(Control { lookahead, task: Task::Consult }, &mut stack)) {
                Some(Rest::In(_)) => {}
                Some(Rest::Fork(_)) => return None,
                Some(Rest::Never | Rest::Unknown) | None => return Some(position),
            }
        }
        None
    }

    /// Whether a production holds the token, for each token.
    pub fn used_tokens(&self) -> Vec<bool> {
        let mut used = vec![false; self.tokens.len()];
        for symbol in self.productions.iter().flat_map(|(_, right)| right) {
            if let GrammarSymbol::Token(token) = symbol {
                used[*token as usize] = true;
            }
        }
        used
    }

    /// The grammar, if it is sure to have the parser's language. `letters` names the tokens.
    pub fn grammar(&self, letters: &[String]) -> Option<Grammar> {
        if self.uses_precedence || self.has_conflicts || self.used_tokens()[END as usize] {
            return None;
        }
        let name = |nonterminal: Nonterminal| self.nonterminals[nonterminal as usize].clone();
        let item = |symbol: &GrammarSymbol| match *symbol {
            GrammarSymbol::Token(token) => Item::Terminal(letters[token as usize].clone()),
            GrammarSymbol::Nonterminal(nonterminal) => Item::Nonterminal(name(nonterminal)),
        };
        let productions = self.productions.iter();
        let productions =
            productions.map(|(left, right)| Production { left: name(*left), right: right.iter().map(item).collect() });
        Some(Grammar { start: name(self.start), productions: productions.collect() })
    }
}
