//! The reader doubts an inclusion, and is sent on to one that it rests on.

use pdacert_certs::inclusion::GoalRef;
use pdacert_check::Fault;

use super::reasons::{Reason, Reasons};
use crate::explain::document::{Choice, Numbering, Position, ReaderGame, Room};
use crate::explain::phrase::phrase;

const RULES: &str = "You say that one side has a word that the other lacks. Each inclusion follows from others, so you \
                     have to doubt one of those. Whenever the play comes round in a circle, your word or its run has \
                     become shorter, and that cannot go on for ever.";

/// The first position offers the two goals that conclude the claim. Each further position is a goal.
pub fn game(reasons: &mut Reasons, conclusions: [GoalRef; 2], room: Room) -> Result<ReaderGame, Fault> {
    let mut doubted = Numbering::default();
    let offers = ["The left side has a word that the right lacks.", "The right side has a word that the left lacks."];
    let choices =
        offers.into_iter().zip(conclusions).map(|(offer, goal)| Choice::Go(offer.into(), 1 + doubted.number(goal)));
    let board = reasons.board(conclusions[0]);
    let mut positions =
        vec![Position { board, prompt: "Which do you say?".into(), choices: choices.collect(), left_out: 0 }];
    while let Some(goal) = doubted.get(positions.len() - 1).filter(|_| positions.len() < room.positions) {
        let board = reasons.board(goal);
        let (_, mut grounds) = reasons.of(goal)?;
        grounds.retain(|ground| ground.goal.is_some());
        let doubt = |ground: &Reason| {
            Some(Choice::Go(phrase![&ground.lead, " ", &ground.text, ground.remark], 1 + doubted.number(ground.goal?)))
        };
        let choices: Vec<Choice> = grounds.iter().take(room.items).filter_map(doubt).collect();
        let prompt = if choices.is_empty() {
            "The right side does all that the left can do, and nothing is left to doubt."
        } else {
            "If this inclusion is false, so is one of these. Which do you doubt?"
        };
        positions.push(Position { board, prompt: prompt.into(), left_out: grounds.len() - choices.len(), choices });
    }
    Ok(ReaderGame { rules: RULES.into(), positions })
}
