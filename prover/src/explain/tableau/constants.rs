//! The auxiliary heads that the tableau mentions, as the paper's recursive constants.

use foldhash::{HashMap, HashSet};
use pdacert_certs::proof::{Head, Step};
use pdacert_check::{Fact, Fault, Shape, Term};

use crate::explain::document::{Row, Section};
use crate::explain::phrase::phrase;
use crate::explain::printer::Printer;

/// A constant is given by an equation `V = L V` where Unfold shows that it has just those moves, else by its moves.
pub fn list(printer: &mut Printer, steps: &[Step], facts: &[Fact]) -> Result<Section, Fault> {
    let mut section = Section::list("Recursive constants", printer.names.room);
    let equations = equations(printer, steps, facts);
    for number in 0.. {
        let Some((head, arity)) = printer.constants.get(number) else { break };
        if !section.has_room_for(0, printer.constants.len() - number, "constant") {
            break;
        }
        printer.scope = printer.new_scope();
        let mark = printer.constant(head, arity);
        if let Some(&(constant, body)) = equations.get(&head) {
            let body = printer.term(body);
            section.rows.push(Row::definition(mark, phrase![printer.term(constant), " = ", body]));
            continue;
        }
        let parameters = (0..arity as u32).map(|variable| printer.grammar.terms.make(Shape::Var(variable), &[]));
        let parameters = parameters.collect::<Result<Vec<Term>, Fault>>()?;
        let constant = printer.grammar.apply(Head::Aux(head), &parameters)?;
        let moves = printer.grammar.moves(constant)?;
        let has = if moves.is_empty() { " has no moves" } else { " has the moves" };
        section.rows.push(Row::definition(mark, printer.term(constant).then(has)));
        for (position, &(action, target)) in moves.iter().enumerate() {
            if !section.has_room_for(1, moves.len() - position, "move") {
                break;
            }
            section.rows.push(Row { lead: printer.arrow(action), ..Row::plain(1, printer.term(target)) });
        }
    }
    Ok(section)
}

/// For some heads, the head over distinct variables, and a term with a head of the model that has the same moves.
fn equations(printer: &Printer, steps: &[Step], facts: &[Fact]) -> HashMap<u32, (Term, Term)> {
    let terms = &printer.grammar.terms;
    let mut equations = HashMap::default();
    let unfolded = steps.iter().zip(facts).filter(|(step, _)| matches!(step, Step::Unfold(..)));
    for (constant, body) in unfolded.flat_map(|(_, fact)| [(fact.left, fact.right), (fact.right, fact.left)]) {
        let parameters: HashSet<Term> = terms.arguments(constant).iter().copied().collect();
        if let (Shape::App(Head::Aux(head)), Shape::App(Head::Top(..))) = (terms.shape(constant), terms.shape(body))
            && parameters.len() == terms.arguments(constant).len()
            && parameters.iter().all(|&parameter| matches!(terms.shape(parameter), Shape::Var(_)))
        {
            equations.entry(head).or_insert((constant, body));
        }
    }
    equations
}
