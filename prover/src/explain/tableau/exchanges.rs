//! What a Match says in terms of the model: each move of a side, and how the other answers it.
//!
//! The checker compares languages by a bisimulation in which every label may also lead to nil. No accepting run takes
//! such a move, and none depends on where Defender's silent moves pass, so both are left out here.

use pdacert_certs::proof::{Answer, BasePair, Side, StepRef};
use pdacert_check::{Action, Fault, Term};

use crate::explain::printer::{Meaning, Printer};
use crate::explain::tuning::FORCED_MOVES;

pub type Move = (Action, Term);

/// A move of one side and the other's answer. Its steps have the side that moved on their left.
pub struct Exchange {
    pub side: Side,
    pub attack: Move,
    /// The silent moves before the reply.
    pub path: Vec<Move>,
    /// None if Defender stays.
    pub reply: Option<Move>,
    /// Relates the side that moved to the end of the path.
    pub before: Option<StepRef>,
    pub after: StepRef,
}

pub fn exchanges(printer: &mut Printer, pair: &BasePair, [left, right]: [Term; 2]) -> Result<Vec<Exchange>, Fault> {
    let mut exchanges = Vec::new();
    for (side, s, t, answers) in
        [(Side::Left, left, right, &pair.left_moves), (Side::Right, right, left, &pair.right_moves)]
    {
        for (attack, answer) in printer.grammar.moves(s)?.into_iter().zip(answers) {
            if printer.meaning(attack) == Meaning::GivingUp {
                continue;
            }
            let (positions, reply, before, after) = match *answer {
                Answer::Stay { after } => (&[][..], None, None, after),
                Answer::Move { reply, after } => (&[][..], Some(reply), None, after),
                Answer::Path { ref path, before, reply, after } => (&path[..], Some(reply), Some(before), after),
            };
            let mut path: Vec<Move> = Vec::new();
            for &position in positions.iter().chain(&reply) {
                path.push(printer.grammar.nth_move(path.last().map_or(t, |step| step.1), position)?);
            }
            let reply = path.pop();
            match reply.map(|reply| printer.meaning(reply)) {
                Some(Meaning::GivingUp) => path.clear(),
                Some(Meaning::Accepting) => _ = path.pop_if(|last| printer.meaning(*last) == Meaning::Accepting),
                _ => {}
            }
            let before = before.filter(|_| !path.is_empty() && !printer.names.is_about_languages());
            exchanges.push(Exchange { side, attack, path, reply, before, after });
        }
    }
    Ok(exchanges)
}

/// A side and silent moves from it to the other side, each the only move where it is made. That is a whole proof.
pub fn forced_path(printer: &mut Printer, [left, right]: [Term; 2]) -> Result<Option<(Term, Vec<Move>)>, Fault> {
    for (start, end) in [(left, right), (right, left)] {
        let mut path: Vec<Move> = Vec::new();
        while path.len() < FORCED_MOVES {
            let mut moves = printer.grammar.moves(path.last().map_or(start, |step| step.1))?;
            moves.retain(|&step| printer.meaning(step) != Meaning::GivingUp);
            match moves[..] {
                [only] if printer.grammar.is_silent(only.0) && printer.meaning(only) == Meaning::Move => {
                    path.push(only)
                }
                _ => break,
            }
            if moves[0].1 == end {
                return Ok(Some((start, path)));
            }
        }
    }
    Ok(None)
}
