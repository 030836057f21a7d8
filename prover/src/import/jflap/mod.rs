//! JFLAP's pushdown automata, finite automata, grammars and regular expressions, with JFLAP's own semantics.

mod advice;
mod expression;
mod finite;
mod model;
mod productions;
mod translate;
mod version7;
mod version8;
mod xml;

use std::rc::Rc;

use pdacert_certs::statement::{EmptyStack, Relation};
use pdacert_certs::{parse, text};

use self::expression::Expression;
use self::productions::Productions;
use super::{Acceptance, Format, Imported, JflapAcceptance, Reader, Remark, grammar, remark};
use crate::lint::Diagnostic;

pub(super) const IDLE_FINALS: &str =
    "final states play no part in bisimilarity; they count under `--relation language`";

/// A letter, a stack symbol or a variable. Before JFLAP 8, it is one character.
type Name = Rc<str>;

/// What a file holds.
enum Structure {
    Pushdown(Machine),
    /// Its transitions neither pop nor push.
    Finite(Machine),
    Grammar(Productions),
    Expression(Expression),
}

struct Machine {
    states: Vec<State>,
    initial: usize,
    /// The one symbol on the stack at the start.
    first_symbol: Name,
    transitions: Vec<Transition>,
}

struct State {
    /// As the drawing shows it. Two states may have the same.
    name: String,
    is_final: bool,
}

#[derive(Clone, Default)]
struct Transition {
    from: usize,
    to: usize,
    read: Vec<Name>,
    /// The top first.
    pop: Vec<Name>,
    /// The top first.
    push: Vec<Name>,
    /// In bytes, in the file's text.
    offset: usize,
}

impl Machine {
    fn new(states: Vec<State>, initial: usize, transitions: Vec<Transition>) -> Self {
        Self { states, initial, first_symbol: "Z".into(), transitions }
    }

    fn has_final_state(&self) -> bool {
        self.states.iter().any(|state| state.is_final)
    }
}

/// Each character as a name of its own.
fn characters(text: &str) -> Vec<Name> {
    text.split_inclusive(|_| true).map(Name::from).collect()
}

pub(super) fn read(file: &str, bytes: &[u8], reader: &Reader) -> Result<Imported, Diagnostic> {
    let text = text::decode(bytes)
        .or_else(|error| declared_latin1(bytes).map_or(Err(error), |text| text::decode(text.as_bytes())))
        .map_err(|error| Diagnostic::syntax(file, error))?;
    let mut remarks = Vec::new();
    let imported = import(file, &text, reader, &mut remarks).map_err(|remark| remark.diagnose(file, &text))?;
    Ok(Imported { warnings: remark::warnings(file, &text, remarks), ..imported })
}

fn import(file: &str, text: &str, reader: &Reader, remarks: &mut Vec<Remark>) -> Result<Imported, Remark> {
    let text = xml::tolerate_leading_blanks(text);
    let document = xml::parse(&text)?;
    let root = document.root_element();
    let structure = if version8::is_root(root) { version8::read(root)? } else { version7::read(root, remarks)? };
    let imported = |statement, legend| Imported { legend, ..Imported::new(file, Format::Jflap, statement, Vec::new()) };
    Ok(match structure {
        Structure::Pushdown(machine) => import_pushdown(file, &machine, reader, remarks)?,
        Structure::Finite(machine) => {
            advice::review_machine(&machine, remarks);
            remarks.extend(advice::why_finite_accepts_nothing(&machine));
            imported(finite::statement(&machine), finite::LEGEND)
        }
        Structure::Grammar(productions) => {
            Imported { is_grammar: true, ..imported(productions.grammar(remarks)?.statement(), grammar::LEGEND) }
        }
        Structure::Expression(expression) => imported(finite::statement(&expression.machine(remarks)?), finite::LEGEND),
    })
}

fn import_pushdown(
    file: &str,
    machine: &Machine,
    reader: &Reader,
    remarks: &mut Vec<Remark>,
) -> Result<Imported, Remark> {
    let acceptance = match reader.acceptance {
        JflapAcceptance::Auto if !machine.has_final_state() => Acceptance::EmptyStack,
        JflapAcceptance::Auto | JflapAcceptance::FinalState => Acceptance::FinalState,
        JflapAcceptance::EmptyStack => Acceptance::EmptyStack,
    };
    let translation = translate::translate(machine, acceptance, &reader.stop)?;
    let relation = reader.relation.unwrap_or(Relation::Language);
    if relation == Relation::Language && !translation.accepts_something {
        remarks.insert(0, advice::why_nothing_is_accepted(machine, acceptance));
    } else if relation != Relation::Language && acceptance == Acceptance::FinalState {
        remarks.insert(0, Remark::new(IDLE_FINALS));
    }
    advice::review_machine(machine, remarks);

    let empty_stack = match (relation, acceptance) {
        (Relation::Language, _) => None,
        (_, Acceptance::FinalState) => Some(EmptyStack::Dead),
        (_, Acceptance::EmptyStack) => Some(EmptyStack::Stop),
    };
    let model = translation.model.text(relation, empty_stack);
    let statement = parse(&model).map_err(|error| Remark::new(error.problem.to_string()))?;
    let mut imported = Imported { commented: Some(model), ..Imported::new(file, Format::Jflap, statement, Vec::new()) };
    if reader.acceptance == JflapAcceptance::Auto && acceptance == Acceptance::EmptyStack {
        imported.notes.push(format!("{file} has no final state, so it accepts by empty stack"));
    }
    Ok(imported)
}

/// The text of a file whose XML declaration names Latin-1, or Windows-1252 where the two agree.
fn declared_latin1(bytes: &[u8]) -> Option<String> {
    let text: String = bytes.iter().copied().map(char::from).collect();
    let declaration = text.strip_prefix("<?xml")?.split_once("?>")?.0.to_ascii_lowercase();
    let is_declared =
        declaration.split(['"', '\'']).any(|value| ["iso-8859-1", "latin1", "windows-1252"].contains(&value));
    (is_declared && !bytes.iter().any(|byte| (0x80..0xA0).contains(byte))).then_some(text)
}
