//! The canonical text of a statement: what a certificate stores and hashes. Part of the format; it never changes.

use std::borrow::Cow;
use std::fmt::{self, Display, Formatter, Write};

use super::spelling::{Spelled, Spelling};
use crate::model::lexer::{ends_label, ends_name, is_curly_quote, is_empty_word, is_numeral, is_silent_label};
pub use crate::model::parser::{EMPTY_STACKS, NOTATIONS, RELATIONS};
use crate::model::statement::{
    Claim, Config, EmptyStack, Label, Notation, Relation, Rule, State, Statement, Symbol, Verdict,
};
use crate::model::statement::{MADE_UP, NIL_SYMBOL};

/// The word that a file uses for a value of [`NOTATIONS`], [`RELATIONS`] or [`EMPTY_STACKS`].
pub fn keyword<T: PartialEq>(table: &[(&'static str, T)], value: T) -> &'static str {
    table.iter().find(|(_, entry)| *entry == value).map_or("", |(word, _)| word)
}

fn quote_if(needed: bool, text: &str) -> Cow<'_, str> {
    if needed || text.is_empty() || text.contains(is_curly_quote) {
        format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"")).into()
    } else {
        text.into()
    }
}

/// A name as a file must write it.
pub fn quote(name: &str) -> Cow<'_, str> {
    quote_if(name.starts_with('-') || name.contains(ends_name) || is_empty_word(name), name)
}

impl Statement {
    /// A state as a file must write it.
    pub fn show_state(&self, state: State) -> Cow<'_, str> {
        let name = &self.states[state as usize];
        match name.strip_prefix(MADE_UP) {
            Some(number) => number.trim_start_matches('0').into(),
            None if is_numeral(name) && !self.selectors.is_empty() => quote_if(true, name),
            None => quote(name),
        }
    }

    /// A stack symbol as a file must write it.
    pub fn show_symbol(&self, symbol: Symbol) -> Cow<'_, str> {
        let name = &self.symbols[symbol as usize];
        match name.strip_prefix(MADE_UP) {
            Some(text) => text.into(),
            None if self.notation == Notation::Grammar && is_numeral(name) => quote_if(true, name),
            None => quote(name),
        }
    }

    /// A label as it stands in an arrow. An exit is shown in a way that no letter of this statement is.
    pub fn show_label(&self, label: Label) -> Cow<'_, str> {
        match label {
            Label::Tau => "tau".into(),
            Label::Letter(letter) => {
                let name = &self.letters[letter as usize];
                quote_if(name.contains(ends_label) || is_silent_label(name), name)
            }
            Label::Exit(state) => {
                let names_state = self.empty_stack == EmptyStack::State && self.relation != Relation::Language;
                if names_state && self.notation != Notation::Stateless {
                    format!("exit {}", self.show_state(state)).into()
                } else if self.letters.iter().any(|letter| letter == "exit") {
                    "exit (empty stack)".into()
                } else {
                    "exit".into()
                }
            }
        }
    }

    /// A configuration in the statement's notation.
    pub fn show_config<'a>(&'a self, config: &'a Config) -> impl Display + 'a {
        Shown(move |out: &mut Formatter| self.write_config(out, self, config))
    }

    pub(crate) fn tuple_name(&self, components: &[Config]) -> String {
        format!("{MADE_UP}{}", self.show_tuple(components))
    }

    fn show_tuple(&self, components: &[Config]) -> String {
        let components: Vec<String> = components.iter().map(|config| self.show_config(config).to_string()).collect();
        format!("({})", components.join(", "))
    }

    /// A rule's line of the canonical text.
    pub fn show_rule<'a>(&'a self, rule: &'a Rule) -> impl Display + 'a {
        Shown(move |out: &mut Formatter| self.write_rule(out, self, rule))
    }

    /// A claim's line of the canonical text.
    pub fn show_claim(&self, claim: &Claim) -> String {
        let mark = match claim.expected {
            Some(Verdict::Equivalent) => "~",
            Some(Verdict::Inequivalent) => "!~",
            None => "?",
        };
        let (left, right) = (self.show_config(&claim.left), self.show_config(&claim.right));
        format!("claim {}: {left} {mark} {right}", quote(&claim.name))
    }
}

impl Statement {
    fn write_config(&self, out: &mut impl Write, spelling: &impl Spelling, config: &Config) -> fmt::Result {
        let Config { state, stack } = config;
        let is_nil = || stack.first().is_some_and(|&top| self.symbols[top as usize] == NIL_SYMBOL);
        let mut gap = "";
        match self.notation {
            Notation::Stateless if stack.is_empty() => return out.write_str("eps"),
            Notation::Grammar if stack.is_empty() => return out.write_str(&spelling.state(*state)),
            Notation::Pda if !is_nil() => {
                out.write_str(&spelling.state(*state))?;
                gap = " ";
            }
            _ => {}
        }
        for run in stack.chunk_by(|a, b| a == b) {
            out.write_str(gap)?;
            out.write_str(&spelling.symbol(run[0]))?;
            if run.len() > 1 {
                write!(out, "^{}", run.len())?;
            }
            gap = if self.notation == Notation::Grammar { "" } else { " " };
        }
        Ok(())
    }

    fn write_rule(&self, out: &mut impl Write, spelling: &impl Spelling, rule: &Rule) -> fmt::Result {
        if self.notation == Notation::Pda {
            out.write_str(&spelling.state(rule.state))?;
            out.write_str(" ")?;
        }
        out.write_str(&spelling.symbol(rule.symbol))?;
        if let Some(&arity @ 1..) = self.arities.get(&rule.symbol) {
            let parameters: Vec<String> = (1..=arity).map(|number| number.to_string()).collect();
            write!(out, "({})", parameters.join(", "))?;
        }
        out.write_str(" -")?;
        out.write_str(&spelling.label(rule.label))?;
        out.write_str("-> ")?;
        self.write_config(out, spelling, &rule.target)
    }
}

/// Shows what a function writes.
struct Shown<F>(F);

impl<F: Fn(&mut Formatter) -> fmt::Result> Display for Shown<F> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        self.0(out)
    }
}

impl Display for Statement {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let list = |states: &[State]| states.iter().fold(String::new(), |text, &p| text + " " + &self.show_state(p));
        writeln!(out, "notation {}", keyword(&NOTATIONS, self.notation))?;
        writeln!(out, "relation {}", keyword(&RELATIONS, self.relation))?;
        writeln!(out, "empty-stack {}", keyword(&EMPTY_STACKS, self.empty_stack))?;
        if self.notation == Notation::Pda && !self.selectors.is_empty() {
            writeln!(out, "states{}", list(&self.selectors))?;
        }
        if let Some(finals) = &self.finals {
            writeln!(out, "final{}", list(finals))?;
        }
        if let Some(start) = &self.start {
            writeln!(out, "start {}", self.show_config(start))?;
        }
        for (&symbol, constant) in self.constants.iter().filter(|(_, constant)| constant.recursive) {
            let name = self.show_symbol(symbol);
            writeln!(out, "constant {name} = {} {name}", self.show_tuple(&constant.components))?;
        }
        let (spelled, mut line) = (Spelled::new(self), String::new());
        for rule in &self.rules {
            line.clear();
            self.write_rule(&mut line, &spelled, rule)?;
            line.push('\n');
            out.write_str(&line)?;
        }
        self.claims.iter().try_for_each(|claim| writeln!(out, "{}", self.show_claim(claim)))
    }
}
