//! JFLAP's pushdown automata, with JFLAP's own semantics.

mod advice;
mod model;
mod translate;
mod xml;

use pdacert_certs::statement::{EmptyStack, Relation};
use pdacert_certs::{parse, text};

use super::{Acceptance, Format, Imported, Options};
use crate::lint::{Diagnostic, MOST_WARNINGS, Place, omission};

/// The one symbol on the stack at the start.
const FIRST_SYMBOL: char = 'Z';
pub(super) const IDLE_FINALS: &str =
    "final states play no part in bisimilarity; they count under `--relation language`";

struct Machine {
    states: Vec<State>,
    initial: usize,
    transitions: Vec<Transition>,
}

struct State {
    /// As the drawing shows it. Two states may have the same.
    name: String,
    is_final: bool,
}

struct Transition {
    from: usize,
    to: usize,
    read: Vec<char>,
    /// The top first.
    pop: Vec<char>,
    /// The top first.
    push: Vec<char>,
    /// In bytes, in the file's text.
    offset: usize,
}

/// An error or a warning, with its offset in the file's text if it has one.
struct Remark(Option<usize>, String);

pub(super) fn read(file: &str, bytes: &[u8], options: &Options) -> Result<Imported, Diagnostic> {
    let text = text::decode(bytes)
        .or_else(|error| declared_latin1(bytes).map_or(Err(error), |text| text::decode(text.as_bytes())))
        .map_err(|error| Diagnostic::syntax(file, error))?;
    let diagnose = |Remark(offset, message)| Diagnostic {
        place: offset.map(|offset| Place::in_text(&text, offset)),
        ..Diagnostic::new(file, message)
    };
    let (machine, mut remarks) = xml::read(&text).map_err(diagnose)?;
    let translation = translate::translate(&machine, options.acceptance).map_err(diagnose)?;

    let relation = options.relation.unwrap_or(Relation::Language);
    if relation == Relation::Language && !translation.accepts_something {
        remarks.insert(0, advice::why_nothing_is_accepted(&machine, options.acceptance));
    } else if relation != Relation::Language && options.acceptance == Acceptance::FinalState {
        remarks.insert(0, Remark(None, IDLE_FINALS.to_owned()));
    }
    remarks.extend(advice::odd_characters(&machine));
    let omitted = remarks.len().saturating_sub(MOST_WARNINGS);
    let warnings = remarks.into_iter().take(MOST_WARNINGS).map(diagnose).chain(omission(file, omitted)).collect();

    let empty_stack = match (relation, options.acceptance) {
        (Relation::Language, _) => None,
        (_, Acceptance::FinalState) => Some(EmptyStack::Dead),
        (_, Acceptance::EmptyStack) => Some(EmptyStack::Stop),
    };
    let model = translation.model.text(relation, empty_stack);
    let statement = parse(&model).map_err(|error| Diagnostic::new(file, error.problem.to_string()))?;
    Ok(Imported { commented: Some(model), ..Imported::new(file, Format::Jflap, statement, warnings) })
}

/// The text of a file whose XML declaration names Latin-1, or Windows-1252 where the two agree.
fn declared_latin1(bytes: &[u8]) -> Option<String> {
    let text: String = bytes.iter().copied().map(char::from).collect();
    let declaration = text.strip_prefix("<?xml")?.split_once("?>")?.0.to_ascii_lowercase();
    let is_declared =
        declaration.split(['"', '\'']).any(|value| ["iso-8859-1", "latin1", "windows-1252"].contains(&value));
    (is_declared && !bytes.iter().any(|byte| (0x80..0xA0).contains(byte))).then_some(text)
}
