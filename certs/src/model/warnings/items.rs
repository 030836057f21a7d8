//! Goes through the names and the settings of a model, and finds the places of those that are in doubt.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};

use super::names::{Name, Names};
use super::roles::{Role, mentions};
use super::twins::is_plain;
use super::{Found, IDLE_EMPTY_STACK, IDLE_FINAL, Kind, characters};
use crate::Statement;
use crate::model::lexer::{Tokens, directive};
use crate::model::print::quote;
use crate::model::statement::{EmptyStack, Label, NIL_SYMBOL, Notation, Relation};

/// Gives each name one warning at most, at its first mention.
pub(super) fn check_file(text: &str, statement: &Statement, found: &mut Found) {
    let mut parameters = HashSet::default();
    for line in text.split('\n').take_while(|_| statement.notation == Notation::Grammar) {
        let mentions = mentions(line, statement).filter(|(role, _)| *role == Role::Parameter);
        parameters.extend(mentions.map(|(_, token)| token.text.into_owned()));
    }
    let names = Names::new(statement, &parameters);
    // The text is read again only if there is something to find in it, which in a large model is rare.
    let mut suspects: HashMap<(Role, Cow<str>), Name> = HashMap::default();
    for name in names.all().filter(|&name| names.doubt(name, false).is_some()) {
        suspects.insert((name.role, name.text.into()), name);
    }
    let mut idle = idle_line(statement);
    let mut accepting_nil = accepting_nil(statement);
    for (line, number) in text.split('\n').zip(1..) {
        if suspects.is_empty() && idle.is_none() && accepting_nil.is_none() {
            break;
        }
        if let Some((_, message)) = idle.take_if(|(keyword, _)| directive(line).as_deref() == Some(keyword)) {
            found.add(Kind::IdleLine, Some((number, line, 0)), message);
        }
        if let Some(offset) = accepting_nil.as_ref().and_then(|_| find_nil(line)) {
            found.add(Kind::Name, Some((number, line, offset)), accepting_nil.take().unwrap_or_default());
        }
        for (role, token) in mentions(line, statement) {
            if let Some(name) = suspects.remove(&(role, token.text))
                && let Some(message) = names.doubt(name, token.quoted)
            {
                found.add(Kind::Name, Some((number, line, token.offset)), message);
            }
        }
    }
}

/// Judges each name as the canonical text writes it.
pub(super) fn check_statement(statement: &Statement, found: &mut Found) {
    if let Some((_, message)) = idle_line(statement) {
        found.add(Kind::IdleLine, None, message);
    }
    if let Some(message) = accepting_nil(statement) {
        found.add(Kind::Name, None, message);
    }
    let parameters = HashSet::default();
    let names = Names::new(statement, &parameters);
    let is_quoted = |role, name: &str| match statement.letters.binary_search_by(|letter| letter.as_str().cmp(name)) {
        Ok(letter) if role == Role::Letter => statement.show_label(Label::Letter(letter as u32)) != name,
        _ => quote(name) != name,
    };
    let mut has_right_to_left = false;
    for name @ Name { role, text, .. } in names.all() {
        if !is_plain(text) {
            has_right_to_left |= text.contains(characters::is_right_to_left);
            if let Some(doubt) = text.chars().find_map(characters::doubt) {
                found.add(
                    Kind::Character,
                    None,
                    format!("in the {} `{text}`, the character {doubt}", names.noun(role)),
                );
            }
        }
        if let Some(message) = names.doubt(name, false).and_then(|_| names.doubt(name, is_quoted(role, text))) {
            found.add(Kind::Name, None, message);
        }
    }
    if has_right_to_left {
        // Only the lines themselves show whether such names are neighbours.
        let mut in_text = Found::default();
        characters::check_direction(&statement.to_string(), &mut in_text);
        if let Some(place) = in_text.listed.into_iter().find_map(|warning| warning.place) {
            let message =
                format!("right-to-left letters reorder line {} of the statement when it is shown", place.line);
            found.add(Kind::Character, None, message);
        }
    }
}

/// The keyword of a line that has no effect, and the message.
fn idle_line(statement: &Statement) -> Option<(&'static str, &'static str)> {
    if statement.relation == Relation::Language {
        // The canonical text always has the line, with the default value.
        (statement.empty_stack != EmptyStack::default()).then_some(("empty-stack", IDLE_EMPTY_STACK))
    } else {
        statement.finals.is_some().then_some(("final", IDLE_FINAL))
    }
}

/// The process `0` is in the state of selector 1, so it accepts if that is final.
fn accepting_nil(statement: &Statement) -> Option<String> {
    let state = *statement.selectors.first().filter(|_| statement.relation == Relation::Language)?;
    let is_final = statement.finals.as_ref()?.contains(&state);
    (is_final && statement.symbols.iter().any(|symbol| symbol == NIL_SYMBOL)).then(|| {
        format!(
            "the process `0` accepts, since it is in the first state of the `states` line, `{}`, which is final; put a \
             state that is not final first",
            statement.show_state(state)
        )
    })
}

/// Where a line has the process `0`, in a model without tuples.
fn find_nil(line: &str) -> Option<usize> {
    let tokens = || Tokens::new(line).flatten();
    let is_start = directive(line).as_deref() == Some("start");
    let mut pairs = tokens().zip(tokens().skip(1));
    let nil = pairs.find(|(before, token)| {
        let opens_process = before.kind != crate::lexer::Kind::Name && !before.is_mark("^");
        token.number() == Some(0) && (opens_process || is_start && before.text.eq_ignore_ascii_case("start"))
    });
    nil.map(|(_, token)| token.offset)
}
