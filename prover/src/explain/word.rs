//! A difference of language: the word, a run that accepts it, and a game of looking for one on the other side.

use pdacert_certs::proof::{Head, Side, Word};
use pdacert_certs::statement::{Claim, Label};
use pdacert_check::{Action, Fault, Shape, Term};

use super::document::{Body, Choice, Game, Numbering, Position, Row, Section};
use super::formula::{Builder, Node};
use super::phrase::phrase;
use super::printer::Printer;
use super::trace::{Explorer, Trace};

/// A term, and the number of letters that have been read on the way to it.
type Place = (Term, usize);

pub fn explain(printer: &mut Printer, claim: &Claim, word: &Word) -> Result<Body, Fault> {
    let labels: Vec<Label> = word.letters.iter().copied().map(Label::Letter).collect();
    let (left, right) = printer.grammar.claim_terms(claim)?;
    let is_left = word.accepted_by == Side::Left;
    let (accepting, rejecting) =
        if is_left { (("left", left), ("right", right)) } else { (("right", right), ("left", left)) };
    let shown =
        if labels.is_empty() { "the empty word.".into() } else { phrase!["this word:  ", printer.names.word(&labels)] };
    let summary = phrase![format!("The {} side, but not the {}, accepts ", accepting.0, rejecting.0), &shown];
    let word = Trace { labels: labels.clone(), side: word.accepted_by };
    let formula = Builder::new(true).word(&word, Some(Node::Accepts));
    let sections = vec![formula.section(printer.names, &mut printer.devices), list_run(printer, accepting.1, &labels)];
    let rules = phrase![format!("You play the {} side, and win if you make it accept ", rejecting.0), shown];
    let game = Game { rules, positions: positions(printer, rejecting.1, &labels)? };

    Ok(Body { paragraphs: vec![summary], sections, game, word: Some(word), formula: Some(formula) })
}

/// Where a move leads a run on the word, unless it reads another letter or only gives up.
fn advance(printer: &Printer, labels: &[Label], read: usize, (label, target): (Label, Term)) -> Option<Place> {
    let is_dead_end = printer.grammar.terms.shape(target) == Shape::App(Head::Nil);
    let read = if label == Label::Tau { Some(read) } else { (labels.get(read) == Some(&label)).then_some(read + 1) };
    Some((target, read.filter(|_| !is_dead_end)?))
}

/// A shortest accepting run, if a bounded search finds it.
fn find_run(printer: &mut Printer, start: Term, labels: &[Label]) -> Option<Vec<(Label, Term)>> {
    let (mut places, mut parents) = (Numbering::starting_with((start, 0)), vec![None]);
    let mut explorer = Explorer::new(printer, labels.len());
    for position in 0.. {
        let (term, read) = places.get(position)?;
        for (label, target) in explorer.moves(term)? {
            if read == labels.len() && matches!(label, Label::Exit(_)) {
                let back = std::iter::successors(parents[position], |&(earlier, _): &(usize, _)| parents[earlier]);
                let mut run: Vec<(Label, Term)> = back.map(|(_, step)| step).collect();
                run.reverse();
                return Some(run);
            }
            let next = advance(explorer.printer, labels, read, (label, target));
            if next.is_some_and(|next| places.number(next) == parents.len()) {
                parents.push(Some((position, (label, target))));
            }
        }
    }
    None
}

fn list_run(printer: &mut Printer, start: Term, labels: &[Label]) -> Section {
    let mut section = Section::list("An accepting run", printer.names.room.for_rows(labels.len()));
    let Some(mut run) = find_run(printer, start, labels) else { return section };
    // With final states, the last silent move is the checker's way of saying that the run accepts.
    let is_accept = |&mut (label, term): &mut (Label, Term)| {
        label == Label::Tau && matches!(printer.grammar.terms.shape(term), Shape::App(Head::Exit(_)))
    };
    if printer.names.statement.finals.is_some() {
        run.pop_if(is_accept);
    }
    section.rows.push(Row::plain(0, printer.term(start)));
    for (position, &(label, target)) in run.iter().enumerate() {
        if !section.has_room_for(1, run.len() - position, "move") {
            break;
        }
        section.rows.push(Row { lead: printer.arrow(Action::Label(label)), ..Row::plain(1, printer.term(target)) });
    }
    section
}

fn positions(printer: &mut Printer, start: Term, labels: &[Label]) -> Result<Vec<Position>, Fault> {
    let (room, mut places, mut positions) = (printer.names.room, Numbering::starting_with((start, 0)), Vec::new());
    while let Some((term, read)) = places.get(positions.len()).filter(|_| positions.len() < room.positions) {
        let mut moves = Vec::new();
        for (action, target) in printer.grammar.moves(term)? {
            let Action::Label(label) = action else { continue };
            moves.extend(advance(printer, labels, read, (label, target)).map(|next| (action, next)));
        }
        let go = |&(action, next): &(Action, Place)| {
            Choice::Go(printer.path(term, &[(action, next.0)]), places.number(next))
        };
        let choices: Vec<Choice> = moves.iter().take(room.items).map(go).collect();
        let task = match &labels[read..] {
            [] => "The word is read, but not accepted here.".into(),
            rest => phrase!["Still to read: ", printer.names.word(rest), "."],
        };
        let prompt = task.then(if choices.is_empty() { " No move leads on to acceptance." } else { " Pick a move." });
        positions.push(Position { board: printer.term(term), prompt, left_out: moves.len() - choices.len(), choices });
    }
    Ok(positions)
}
