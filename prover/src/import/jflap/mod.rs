//! JFLAP's pushdown automata, with JFLAP's own semantics.

mod advice;
mod model;
mod translate;
mod xml;

use pdacert_certs::statement::{EmptyStack, Relation};
use pdacert_certs::{parse, text};

use super::{Acceptance, Format, Imported, JflapAcceptance, Reader, Remark, remark};
use crate::lint::Diagnostic;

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

pub(super) fn read(file: &str, bytes: &[u8], options: &Reader) -> Result<Imported, Diagnostic> {
    let text = text::decode(bytes)
        .or_else(|error| declared_latin1(bytes).map_or(Err(error), |text| text::decode(text.as_bytes())))
        .map_err(|error| Diagnostic::syntax(file, error))?;
    let diagnose = |remark: Remark| remark.diagnose(file, &text);
    let (machine, mut remarks) = xml::read(&text).map_err(diagnose)?;
    let acceptance = match options.acceptance {
        JflapAcceptance::Auto if !machine.states.iter().any(|state| state.is_final) => Acceptance::EmptyStack,
        JflapAcceptance::Auto | JflapAcceptance::FinalState => Acceptance::FinalState,
        JflapAcceptance::EmptyStack => Acceptance::EmptyStack,
    };
    let translation = translate::translate(&machine, acceptance).map_err(diagnose)?;

    let relation = options.relation.unwrap_or(Relation::Language);
    if relation == Relation::Language && !translation.accepts_something {
        remarks.insert(0, advice::why_nothing_is_accepted(&machine, acceptance));
    } else if relation != Relation::Language && acceptance == Acceptance::FinalState {
        remarks.insert(0, Remark(None, IDLE_FINALS.to_owned()));
    }
    remarks.extend(advice::odd_characters(&machine));
    let warnings = remark::warnings(file, &text, remarks);

    let empty_stack = match (relation, acceptance) {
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
