//! The statement's own names, labels, configurations and rules as phrases.

use std::collections::BTreeSet;

use pdacert_certs::print::quote;
use pdacert_certs::statement::{Config, Label, NIL_SYMBOL, Notation, Relation, Rule, State, Statement, Symbol};

use super::document::{Pile, Room};
use super::phrase::{Mark, Phrase, Role, Sign, Span, phrase};
use super::tuning::CHARACTERS_PER_ITEM;
use crate::analysis::run::show_configuration;

/// A notation that the legend has to explain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Device {
    Tableau,
    Lemma,
    Power,
    StackVariable,
    Variable,
    Tuple,
    Template,
    Any,
    Buried,
    Popping,
    Nil,
    EmptyStack,
    Unreachable,
    PassedFinal,
    Accepted,
    Match,
    Accepting,
    OwnAction,
    Detour,
    Forced,
    Citation,
    Decompose,
    Replace,
    Chain,
    Folded,
    EachState,
    Unfold,
    Cancel,
    Grade,
    Lockstep,
    Strategy,
    Straying,
    Diamond,
    Box,
    Until,
    Within,
    Accepts,
    Inclusion(super::inclusion::Usage),
}

pub type Devices = BTreeSet<Device>;

#[derive(Clone, Copy)]
pub struct Names<'a> {
    pub statement: &'a Statement,
    pub room: Room,
    /// For each symbol, whether the model ever has another below it.
    pub covers_others: &'a [bool],
}

impl Names<'_> {
    pub fn name(&self, role: Role, text: &str) -> Phrase {
        match text.char_indices().nth(self.room.items.saturating_mul(CHARACTERS_PER_ITEM)) {
            Some((end, _)) => phrase![Span::Name(role, text[..end].to_owned()), Sign::Ellipsis],
            None => Span::Name(role, text.to_owned()).into(),
        }
    }

    pub fn claim(&self, name: &str) -> Phrase {
        self.name(Role::Code, &quote(name))
    }

    pub fn state(&self, state: State) -> Phrase {
        self.name(Role::State, &self.statement.show_state(state))
    }

    pub fn symbol(&self, symbol: Symbol) -> Phrase {
        self.name(Role::Symbol, &self.statement.show_symbol(symbol))
    }

    pub fn is_nil(&self, symbol: Symbol) -> bool {
        self.statement.symbols[symbol as usize] == NIL_SYMBOL
    }

    pub fn is_silent(&self, label: Label) -> bool {
        label == Label::Tau && self.statement.relation != Relation::Strong
    }

    pub fn is_about_languages(&self) -> bool {
        self.statement.relation == Relation::Language
    }

    pub fn has_silent_rules(&self) -> bool {
        self.statement.rules.iter().any(|rule| self.is_silent(rule.label))
    }

    /// Primes a made-up name until the model has none like it.
    pub fn fresh(&self, mut mark: Mark) -> Mark {
        let lists = [&self.statement.states, &self.statement.symbols];
        while lists.iter().any(|names| names.binary_search(&mark.to_string()).is_ok()) {
            mark.primes += 1;
        }
        mark
    }

    pub fn label(&self, label: Label) -> Phrase {
        match label {
            Label::Tau => Sign::Tau.into(),
            Label::Letter(_) => self.name(Role::Letter, &self.statement.show_label(label)),
            Label::Exit(_) => self.name(Role::Code, &self.statement.show_label(label)),
        }
    }

    /// A label that stays in one piece between the brackets of a modality, or among the letters of a word.
    pub fn delimited_label(&self, label: Label) -> Phrase {
        let text = self.statement.show_label(label);
        match label {
            Label::Letter(_) if !text.starts_with('"') && text.contains(['<', '>', '[', ']', '(', ')', '^']) => {
                self.name(Role::Letter, &format!("\"{}\"", text.replace('\\', "\\\\")))
            }
            Label::Exit(_) if text.contains(' ') => phrase!["(", self.label(label), ")"],
            _ => self.label(label),
        }
    }

    pub fn word(&self, labels: &[Label]) -> Phrase {
        runs(labels, |label| self.delimited_label(label), " ", self.room.items.saturating_mul(3))
    }

    /// One that a run has reached. In a grammar its stack is no longer a term as it stands.
    pub fn configuration(&self, config: &Config) -> Phrase {
        match self.statement.notation {
            Notation::Grammar => self.name(Role::Symbol, &show_configuration(self.statement, config)),
            _ => self.config(config),
        }
    }

    pub fn pile(&self, config: &Config) -> Pile {
        if self.statement.notation == Notation::Grammar {
            return Pile { state: phrase![], cells: vec![self.configuration(config)] };
        }
        let state = if self.statement.notation == Notation::Pda { self.state(config.state) } else { phrase![] };
        let (top, rest) = config.stack.split_at(config.stack.len().min(Pile::HEIGHT));
        let rest = (!rest.is_empty()).then(|| runs(rest, |symbol| self.symbol(symbol), " ", 2));
        Pile { state, cells: top.iter().map(|&symbol| self.symbol(symbol)).chain(rest).collect() }
    }

    /// As the model writes it.
    pub fn config(&self, config: &Config) -> Phrase {
        let notation = self.statement.notation;
        let between = if notation == Notation::Grammar { "" } else { " " };
        let stack = runs(&config.stack, |symbol| self.symbol(symbol), between, self.room.items);
        match (notation, config.stack.first()) {
            (Notation::Grammar, None) => self.state(config.state),
            (Notation::Stateless, None) => Sign::EmptyStack.into(),
            (Notation::Pda, None) => phrase![self.state(config.state), " ", Sign::EmptyStack],
            (Notation::Pda, Some(&top)) if !self.is_nil(top) => phrase![self.state(config.state), " ", stack],
            _ => stack,
        }
    }

    pub fn rule(&self, rule: &Rule) -> Phrase {
        let mut head = self.config(&Config { state: rule.state, stack: vec![rule.symbol] });
        if let Some(&arity @ 1..) = self.statement.arities.get(&rule.symbol) {
            let parameters = (1..arity + 1).map(|number| number.to_string().into());
            head.push(phrase!["(", Phrase::abridge(parameters, ", ", self.room.items), ")"]);
        }
        phrase![head, " ", Span::Arrow(self.label(rule.label)), " ", self.config(&rule.target)]
    }
}

/// The value of [`Names::covers_others`].
pub fn covering_symbols(statement: &Statement) -> Vec<bool> {
    let sides = statement.claims.iter().flat_map(|claim| [&claim.left, &claim.right]);
    let components = statement.constants.values().flat_map(|constant| &constant.components);
    let configs = statement.rules.iter().map(|rule| &rule.target).chain(sides).chain(components);
    let mut pending: Vec<Symbol> = configs.flat_map(|config| config.stack.iter().rev().skip(1)).copied().collect();
    // The last symbol of a right side takes the place of the one that the rule pops.
    let heirs = statement.rules.iter().filter_map(|rule| Some((rule.symbol, *rule.target.stack.last()?)));
    let mut heirs: Vec<(Symbol, Symbol)> = heirs.take(if pending.is_empty() { 0 } else { usize::MAX }).collect();
    heirs.sort_unstable();
    let mut covers = vec![false; statement.symbols.len()];
    while let Some(symbol) = pending.pop() {
        if !std::mem::replace(&mut covers[symbol as usize], true) {
            let own = heirs[heirs.partition_point(|heir| heir.0 < symbol)..].iter();
            pending.extend(own.take_while(|heir| heir.0 == symbol).map(|heir| heir.1));
        }
    }
    covers
}

/// The first `limit` runs of equal items, as powers.
fn runs<T: Copy + Eq>(items: &[T], show: impl Fn(T) -> Phrase, between: &'static str, limit: usize) -> Phrase {
    let mut runs = items.chunk_by(|a, b| a == b);
    let shown = Phrase::join(runs.by_ref().take(limit).map(|run| show(run[0]).power(run.len())), between);
    if runs.next().is_none() {
        shown
    } else {
        phrase![shown, " ", Sign::Ellipsis, format!(" ({} in all)", items.len())]
    }
}
