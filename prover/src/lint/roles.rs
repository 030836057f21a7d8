//! What each name on a line of a well-formed model stands for.

use pdacert_certs::Statement;
use pdacert_certs::lexer::{Kind, Line, Token};
use pdacert_certs::statement::Notation;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Role {
    State,
    /// A stack symbol, or a function of a grammar.
    Symbol,
    Parameter,
    Letter,
}

#[derive(Clone, Copy)]
pub(super) struct Mention {
    /// Among the line's tokens.
    pub position: usize,
    pub role: Role,
}

/// Leaves out keywords, the names of claims, powers, selectors and the empty word.
pub(super) fn mentions(line: &Line, statement: &Statement) -> Vec<Mention> {
    let directive = super::directive(line);
    let skipped = match directive.as_deref() {
        None => 0,
        Some("start" | "final") => 1,
        Some("claim" | "constant") => 2,
        Some(_) => return Vec::new(),
    };
    let is_grammar = statement.notation == Notation::Grammar;
    let head = line.tokens.get(1..line.arrow().unwrap_or(0)).unwrap_or_default();
    let parameters: foldhash::HashSet<&str> = head.iter().filter(|_| is_grammar).map(|token| &*token.text).collect();
    let mut mentions = Vec::new();
    for (position, token) in line.tokens.iter().enumerate().skip(skipped) {
        let previous = line.tokens[skipped..position].last();
        let follows = |mark| previous.is_some_and(|token: &Token| token.kind == Kind::Mark && token.text == mark);
        let starts_process = previous.is_none_or(|token| token.kind != Kind::Name) && !follows(")");
        let is_state = statement.notation == Notation::Pda && (starts_process || directive.as_deref() == Some("final"));
        let is_selector = token.number().is_some() && (is_grammar || is_state && !statement.selectors.is_empty());
        let role = match token.kind {
            Kind::Arrow => Role::Letter,
            Kind::Mark => continue,
            Kind::Name if follows("^") || is_selector => continue,
            Kind::Name if is_state => Role::State,
            Kind::Name if position > 0 && parameters.contains(&*token.text) => Role::Parameter,
            Kind::Name if !is_grammar && token.is_empty_word() => continue,
            Kind::Name => Role::Symbol,
        };
        mentions.push(Mention { position, role });
    }
    mentions
}
