//! The strategy as a game, in which the reader is Defender.

use pdacert_certs::statement::Label;
use pdacert_check::Action;

use super::strategy::{Citation, Onward, Plan, Round};
use super::{ALIKE, Narrator};
use crate::explain::document::{Board, Choice, Numbering, Position, ReaderGame};
use crate::explain::phrase::{Sign, phrase};

/// A refuted pair, and the place to which Defender has silently gone in its round.
type Places = Numbering<(u32, usize)>;

const RULES: &str = "You are Defender. In each round Attacker moves on one side, and you must answer on the other with \
                     the same label. You lose when you cannot.";
const SILENT_RULES: &str = " You may take silent moves first, but Attacker may then take back its move and go on from \
                            where you are. You may answer a silent move by staying.";

impl Narrator<'_, '_> {
    pub(super) fn game(&mut self) -> ReaderGame {
        let names = self.printer.names;
        let mut places = Places::starting_with((self.strategy.start.pair, 0));
        let mut positions = Vec::new();
        while let Some((position, place)) =
            places.get(positions.len()).filter(|_| positions.len() < names.room.positions)
        {
            let pair = self.strategy.pair(position);
            let (left, right) = self.sides(position);
            let board = self.printer.board(left, Sign::Inequivalent, right);
            positions.push(match &pair.plan {
                Plan::Attack(round) => self.turn(board, (position, place), round, &mut places),
                Plan::Alike(other) => {
                    self.alike(position, *other);
                    let choices = vec![Choice::Go("Play on from there".into(), places.number((other.pair, 0)))];
                    Position { board, prompt: ALIKE.into(), choices, left_out: 0 }
                }
                Plan::Distance(goal, distances) => {
                    let prompt = self.distances(pair, *goal, distances);
                    let prompt = prompt.then(" Attacker takes that shortest way, and you cannot keep up.");
                    Position { board, prompt, choices: Vec::new(), left_out: 0 }
                }
            });
        }
        ReaderGame { rules: phrase![RULES, if names.has_silent_rules() { SILENT_RULES } else { "" }], positions }
    }

    fn turn(&mut self, board: Board, (position, at): (u32, usize), round: &Round, places: &mut Places) -> Position {
        let (s, t) = self.strategy.pair(position).roles(round);
        let action = Action::Label(round.label);
        let tau = Action::Label(Label::Tau);
        let place = &round.places[at];
        let limit = self.printer.names.room.items;
        let onward = |this: &mut Self, places: &mut Places, citation: Citation| {
            this.next(position, round, citation);
            places.number((citation.pair, 0))
        };
        let mut choices = Vec::new();
        if let Some(stay) = round.stay.filter(|_| at == 0) {
            choices.push(Choice::Go(phrase!["Stay at ", self.printer.term(t)], onward(self, places, stay)));
        }
        for &(target, citation) in place.replies.iter().take(limit) {
            let answer = phrase!["Answer ", self.printer.path(place.term, &[(action, target)])];
            choices.push(Choice::Go(answer, onward(self, places, citation)));
        }
        for &(target, drift) in place.drifts.iter().take(limit) {
            let step = phrase!["First take ", self.printer.path(place.term, &[(tau, target)])];
            choices.push(match drift {
                Onward::Place(next) => Choice::Go(step, places.number((position, next))),
                Onward::Refuted(citation) => {
                    let reply = "Attacker objects that this silent move changes the behaviour, and takes its own back.";
                    Choice::Answered(step, reply.into(), vec![("Play on".into(), onward(self, places, citation))])
                }
            });
        }
        let attack = phrase!["Attacker plays ", self.printer.path(s, &[(action, round.moved)]), ". You are at "];
        let ending = if choices.is_empty() { ", which has no such move." } else { "." };
        let left_out = place.replies.len().saturating_sub(limit) + place.drifts.len().saturating_sub(limit);
        Position { board, prompt: phrase![attack, self.printer.term(place.term), ending], choices, left_out }
    }
}
