//! A difference of language: the word, a run that accepts it, and why the other side has none.
//!
//! The runs are those of the model as it is written, with whole stacks.

use indexmap::IndexSet;
use pdacert_certs::proof::{Side, Word};
use pdacert_certs::statement::{Claim, Config, Label};
use pdacert_check::count;

use super::document::{Body, Choice, Position, ReaderGame, Row, Section};
use super::formula::{Builder, Node};
use super::names::{Devices, Names};
use super::phrase::{Phrase, Span, phrase};
use super::trace::Trace;
use super::tuning::{COPIED_SYMBOLS, MOST_CONFIGURATIONS};
use crate::analysis::run::{Aim, Machine, Stride, run, without_end_marker};

pub fn explain(names: Names, claim: &Claim, word: &Word, devices: &mut Devices) -> Body {
    let labels: Vec<Label> = word.letters.iter().copied().map(Label::Letter).collect();
    let left = ("left", &claim.left);
    let right = ("right", &claim.right);
    let (accepting, rejecting) = if word.accepted_by == Side::Left { (left, right) } else { (right, left) };
    let machine = Machine::new(names.statement, &[accepting.1, rejecting.1]);
    let shown = match without_end_marker(names.statement, &labels) {
        [] => "the empty word.".into(),
        letters => phrase!["this word:  ", names.word(letters)],
    };
    let summary = phrase![format!("The {} side, but not the {}, accepts ", accepting.0, rejecting.0), &shown];
    let trace = Trace { labels: labels.clone(), side: word.accepted_by };
    let formula = Builder::new(true).word(&trace, Some(Node::Accepts));
    let sections = vec![
        formula.section(names, devices),
        accepting_run(names, &machine, accepting.1, &labels),
        all_runs(names, &machine, rejecting.1, &labels).unwrap_or_else(|| furthest_run(names, &machine, &labels)),
    ];
    let rules = phrase![format!("You play the {} side, and win if you make it accept ", rejecting.0), shown];
    let game = ReaderGame { rules, positions: positions(names, &machine, rejecting.1, &labels) };
    let trace = Trace { labels: without_end_marker(names.statement, &labels).to_vec(), ..trace };
    Body { paragraphs: vec![summary], sections, game, word: Some(trace), formula: Some(formula), ..Body::default() }
}

fn arrow(names: Names, label: Label) -> Phrase {
    Span::Arrow(names.label(label)).into()
}

fn accepting_run(names: Names, machine: &Machine, start: &Config, labels: &[Label]) -> Section {
    let room = names.room.for_rows(labels.len());
    let mut section = Section::list("An accepting run", room);
    let Ok(run) = run(machine, 0, labels, Aim::of(names.statement)) else {
        section
            .rows
            .push(Row::plain(0, "The checker has found that there is one, but it is too large to show.".into()));
        return section;
    };
    let length = run.len();
    section.rows.push(Row::plain(0, names.configuration(start)));
    run.replay(
        machine,
        |position| position < room.rows,
        |position, stride, config| {
            if section.is_cut || !section.has_room_for(1, length - position, "move") {
                return;
            }
            let (lead, reason) = match stride {
                Stride::Step(label) => (arrow(names, label), phrase![]),
                Stride::Silence(steps) => {
                    let or_more = if steps == u64::MAX { " or more" } else { "" };
                    ("silently to".into(), format!("{steps}{or_more} moves that pop one symbol").into())
                }
            };
            section.rows.push(Row { lead, reason, ..Row::plain(1, names.configuration(&config)) });
        },
    );
    section
}

const REJECTION: &str = "Why the other side has none";

/// All that the side can reach after each letter, if that is little enough to list.
fn all_runs(names: Names, machine: &Machine, start: &Config, labels: &[Label]) -> Option<Section> {
    let room = names.room.for_rows(labels.len());
    let mut section = Section::list(REJECTION, room);
    let mut reached = IndexSet::from([start.clone()]);
    let mut work = COPIED_SYMBOLS;
    for read in 0..=labels.len() {
        if !section.has_room_for(0, labels.len() + 1 - read, "letter") {
            break;
        }
        let mut next = IndexSet::new();
        let mut position = 0;
        while let Some(config) = reached.get_index(position) {
            for (label, target) in machine.successors(config) {
                work = work.checked_sub(1 + target.stack.len())?;
                if label == Label::Tau {
                    reached.insert(target);
                } else if labels.get(read) == Some(&label) {
                    next.insert(target);
                }
            }
            position += 1;
            if reached.len() > MOST_CONFIGURATIONS {
                return None;
            }
        }
        let lead = labels[..read].last().map_or("at first:".into(), |&last| phrase!["after ", names.label(last), ":"]);
        let reason = match labels.get(read) {
            None if Aim::of(names.statement) == Aim::FinalState => "no state is final".into(),
            None => "no stack is empty".into(),
            Some(&label) if next.is_empty() => phrase!["no move reads ", names.label(label)],
            Some(_) => phrase![],
        };
        let text = Phrase::join(reached.iter().map(|config| names.configuration(config)), ",  ");
        section.rows.push(Row { lead, text, reason, ..Row::default() });
        if next.is_empty() {
            break;
        }
        reached = next;
    }
    Some(section)
}

fn furthest_run(names: Names, machine: &Machine, labels: &[Label]) -> Section {
    let finding = match run(machine, 1, labels, Aim::of(names.statement)) {
        Ok(run) if run.read < labels.len() => format!("None reads more than {}.", count(run.read, "letter")),
        Ok(_) => "Some read the whole word, but none of them accepts.".to_owned(),
        Err(_) => "The checker has found that none accepts.".to_owned(),
    };
    let mut section = Section::list(REJECTION, names.room);
    section.rows.push(Row::plain(0, phrase!["It has too many runs to list. ", finding]));
    section
}

fn positions(names: Names, machine: &Machine, start: &Config, labels: &[Label]) -> Vec<Position> {
    let mut places = IndexSet::from([(start.clone(), 0)]);
    let mut positions = Vec::new();
    let mut copied = 0;
    while positions.len() < places.len().min(names.room.positions) && copied < COPIED_SYMBOLS {
        let (config, read) = places[positions.len()].clone();
        let mut moves = machine.successors(&config);
        moves.retain(|(label, _)| *label == Label::Tau || labels.get(read) == Some(label));
        let left_out = moves.len().saturating_sub(names.room.items);
        let mut choices = Vec::new();
        for (label, target) in moves.into_iter().take(names.room.items) {
            let text =
                phrase![names.configuration(&config), " ", arrow(names, label), " ", names.configuration(&target)];
            copied += target.stack.len();
            choices.push(Choice::Go(text, places.insert_full((target, read + usize::from(label != Label::Tau))).0));
        }
        let task = match &labels[read..] {
            [] => "The word is read, but not accepted here.".into(),
            rest => phrase!["Still to read: ", names.word(rest), "."],
        };
        let prompt = task.then(if choices.is_empty() { " No move leads on." } else { " Pick a move." });
        positions.push(Position { board: names.pile(&config).into(), prompt, left_out, choices });
    }
    positions
}
