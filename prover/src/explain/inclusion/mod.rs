//! Equal languages by inclusion both ways: each goal with what it rests on, and the symbols that the proof adds.

mod forms;
mod legend;
mod reasons;

use pdacert_certs::inclusion::{GoalRef, Inclusion};
use pdacert_check::inclusion::Verified;
use pdacert_check::{Fault, Term, count};

use self::forms::Forms;
pub use self::legend::Usage;
use self::reasons::{Reason, Reasons};
use super::document::{Board, Body, Choice, Numbering, Position, ReaderGame, Row, Section};
use super::names::{Devices, Names};
use super::phrase::{Mark, Phrase, Span, phrase};
use super::printer::Printer;

const RULES: &str = "You say that one side has a word that the other lacks. Each inclusion follows from others, so you \
                     have to doubt one of those. Whenever the play comes round in a circle, your word or its run has \
                     become shorter, and that cannot go on for ever.";

pub fn explain(names: Names, proof: &Inclusion, verified: Verified, devices: &mut Devices) -> Result<Body, Fault> {
    let mut printer = Printer::new(verified.grammar, names);
    let mut body = body(&mut printer, proof, &verified.terms)?;
    body.sections.push(printer.glossary());
    devices.append(&mut printer.devices);
    Ok(body)
}

fn body(printer: &mut Printer, proof: &Inclusion, terms: &[Term]) -> Result<Body, Fault> {
    let room = printer.names.room;
    let mut reasons = Reasons::new(Forms::new(printer, proof, terms), proof, terms);
    let mut cited = Numbering::default();
    let directions = [("left", "right", proof.forward), ("right", "left", proof.backward)];
    let mut summary = Vec::new();
    let mut choices = Vec::new();
    for (lower, upper, premise) in directions {
        let Some(goal) = reasons.resolve(premise) else { continue };
        let number = cited.number(goal);
        summary.push(phrase![format!("Each word of the {lower} side is one of the {upper}, by "), link(number), "."]);
        choices.push(Choice::Go(format!("The {lower} side has a word that the {upper} lacks.").into(), number + 1));
    }
    if cited.len() == 0 {
        return Ok(Body { paragraphs: vec!["The two sides are one and the same term.".into()], ..Body::default() });
    }

    let start = Position { board: reasons.board(cited.keys()[0]), prompt: "Which?".into(), choices, left_out: 0 };
    let mut game = ReaderGame { rules: RULES.into(), positions: vec![start] };
    let mut section = Section::graph("Inclusions", room.for_rows(proof.goals.len()));
    let mut listed = 0;
    while let Some(goal) = cited.get(listed) {
        if !section.has_room_for(0, proof.goals.len() - listed, "inclusion") {
            break;
        }
        let (text, (rule, grounds)) = (reasons.statement(goal), reasons.of(goal)?);
        section.rows.push(Row { reason: rule.into(), ..Row::root(Mark::at('I', listed), text) });
        list_grounds(&mut section, &grounds, &mut cited);
        if game.positions.len() < room.positions {
            game.positions.push(position(reasons.board(goal), &grounds, &mut cited, room.items));
        }
        listed += 1;
    }

    summary.push(format!("The certificate has {}.", count(proof.goals.len(), "inclusion")).into());
    let paragraphs = vec![Phrase::join(summary, " ")];
    let sections = vec![reasons.forms.definitions()?, section];
    Ok(Body { paragraphs, sections, game, ..Body::default() })
}

fn link(number: usize) -> Span {
    Span::Link(Mark::at('I', number))
}

/// What a goal rests on, under its row.
fn list_grounds(section: &mut Section, grounds: &[Reason], cited: &mut Numbering<GoalRef>) {
    for (position, ground) in grounds.iter().enumerate() {
        if !section.has_room_for(1, grounds.len() - position, "premise") {
            break;
        }
        let reason = match ground.goal {
            Some(goal) => phrase!["by ", link(cited.number(goal)), ground.remark],
            None => ground.remark.into(),
        };
        section.rows.push(Row { lead: ground.lead.clone(), reason, ..Row::plain(1, ground.text.clone()) });
    }
}

/// The reader may doubt any goal that this one cites.
fn position(board: Board, grounds: &[Reason], cited: &mut Numbering<GoalRef>, limit: usize) -> Position {
    let doubt = |ground: &Reason| {
        let number = cited.number(ground.goal?);
        let name = Span::Mark(Mark::at('I', number));
        Some(Choice::Go(phrase![&ground.lead, " ", &ground.text, ", by ", name, ground.remark], number + 1))
    };
    let choices: Vec<Choice> = grounds.iter().filter_map(doubt).take(limit).collect();
    let left_out = grounds.iter().filter(|ground| ground.goal.is_some()).count() - choices.len();
    let prompt = if choices.is_empty() {
        "The right side does all that the left can do, and nothing is left to doubt."
    } else {
        "If this inclusion is false, so is one of these. Which do you doubt?"
    };
    Position { board, prompt: prompt.into(), choices, left_out }
}
