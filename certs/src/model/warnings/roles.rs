//! What each name on a line of a well-formed model stands for.

use foldhash::HashSet;

use crate::Statement;
use crate::model::lexer::{Kind, Token, Tokens, directive};
use crate::model::statement::Notation;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Role {
    State,
    /// A stack symbol, or a function of a grammar.
    Symbol,
    Parameter,
    Letter,
    Claim,
}

/// The names on a line, without keywords, powers, selectors and the empty word.
pub(super) fn mentions<'a>(line: &'a str, statement: &Statement) -> impl Iterator<Item = (Role, Token<'a>)> {
    let directive = directive(line);
    let is_grammar = statement.notation == Notation::Grammar;
    let lists_states = matches!(directive.as_deref(), Some("final" | "states"));
    let has_names = lists_states || matches!(directive.as_deref(), None | Some("start" | "claim" | "constant"));
    let mut tokens = Tokens::new(if has_names { line } else { "" }).flatten().skip(usize::from(directive.is_some()));
    let defined = match directive.as_deref() {
        Some("claim") => tokens.next().map(|token| (Role::Claim, token)),
        Some("constant") => tokens.next().map(|token| (Role::Symbol, token)),
        _ => None,
    };
    let mut is_left_of_arrow = directive.is_none();
    let mut parameters = HashSet::default();
    let mut previous: Option<Token> = None;
    let others = tokens.filter_map(move |token| {
        let previous = previous.replace(token.clone());
        let follows = |mark| previous.as_ref().is_some_and(|token| token.is_mark(mark));
        let starts_process = previous.as_ref().is_none_or(|token| token.kind != Kind::Name) && !follows(")");
        let is_state = statement.notation == Notation::Pda && (starts_process || lists_states);
        let is_selector = token.number().is_some() && (is_grammar || is_state && !statement.selectors.is_empty());
        is_left_of_arrow &= token.kind != Kind::Arrow;
        if is_grammar && is_left_of_arrow && previous.is_some() && token.kind == Kind::Name {
            parameters.insert(token.text.clone());
        }
        let role = match token.kind {
            Kind::Arrow => Role::Letter,
            Kind::Mark => return None,
            Kind::Name if follows("^") || is_selector => return None,
            Kind::Name if is_state => Role::State,
            Kind::Name if parameters.contains(&token.text) => Role::Parameter,
            Kind::Name if !is_grammar && token.is_empty_word() => return None,
            Kind::Name => Role::Symbol,
        };
        Some((role, token))
    });
    defined.into_iter().chain(others)
}
