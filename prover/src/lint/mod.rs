//! Warnings about a model that is legal, but probably does not say what its author meant.

mod diagnostic;
mod names;
mod roles;

use foldhash::HashSet;
use pdacert_certs::Statement;
use pdacert_certs::lexer::{Kind, Line, lines};
use pdacert_certs::statement::Relation;

pub use self::diagnostic::{Diagnostic, Place};
use self::names::Names;
pub(crate) use self::names::means_nothing;

/// More warnings than this about one file are counted, not listed.
pub(crate) const MOST_WARNINGS: usize = 20;
pub(crate) const IDLE_FINAL: &str = "`final` has an effect only under `relation language`";
pub(crate) const IDLE_EMPTY_STACK: &str = "`empty-stack` has no effect under `relation language`";

/// The warnings about `text`, which parses to `statement`, in the order of the file. Each name gets one at most.
pub fn warnings(file: &str, text: &str, statement: &Statement) -> Vec<Diagnostic> {
    let names = Names::new(text, statement);
    let (mut warnings, mut omitted, mut judged) = (Vec::new(), 0, HashSet::default());
    for line in lines(text).flatten() {
        let mut found = Vec::from_iter(idle_directive(&line, statement).map(|message| (0, message.to_owned())));
        for mention in roles::mentions(&line, statement) {
            let token = &line.tokens[mention.position];
            if judged.insert((mention.role, token.text.clone())) {
                found.extend(names.doubt(token, mention).map(|message| (token.offset, message)));
            }
        }
        for (offset, message) in found {
            if warnings.len() < MOST_WARNINGS {
                let place = Place { line: line.number, ..Place::in_text(line.source, offset) };
                warnings.push(Diagnostic::at(file, place, message));
            } else {
                omitted += 1;
            }
        }
    }
    warnings.extend(omission(file, omitted));
    warnings
}

pub(crate) fn omission(file: &str, omitted: usize) -> Option<Diagnostic> {
    (omitted > 0).then(|| Diagnostic::new(file, format!("further warnings not shown: {omitted}")))
}

/// The keyword of a line that is no rule, in lower case.
pub(crate) fn directive(line: &Line) -> Option<String> {
    let first = line.tokens.first().filter(|token| token.kind == Kind::Name && line.arrow().is_none())?;
    Some(first.text.to_lowercase())
}

fn idle_directive(line: &Line, statement: &Statement) -> Option<&'static str> {
    match (directive(line)?.as_str(), statement.relation == Relation::Language) {
        ("final", false) => Some(IDLE_FINAL),
        // The canonical text always has the line, with the default value.
        ("empty-stack", true) if statement.empty_stack != Default::default() => Some(IDLE_EMPTY_STACK),
        _ => None,
    }
}
