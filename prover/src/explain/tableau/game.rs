//! The tableau as a game: the reader attacks a base pair by a move, and any other goal by doubting a subgoal.

use pdacert_certs::proof::Side;
use pdacert_check::Fault;

use super::tidy::Goal;
use super::{Tableaux, Tree};
use crate::explain::document::{Board, Choice, Numbering, Position, ReaderGame};
use crate::explain::phrase::{Phrase, Sign, Span, phrase};

/// A goal within a tree or, with none, the tree's own.
type Place = (Tree, Option<Goal>);

const RULES: &str = "You are Attacker, and win if you find a move that Defender cannot answer. Defender follows the \
                     tableau: it answers your moves on a base pair, and breaks any other pair into subgoals, of which \
                     you pick one. A play that goes on for ever is Defender's.";

impl Tableaux<'_, '_> {
    pub(super) fn game(&mut self) -> Result<ReaderGame, Fault> {
        let claim = self.tidy.goal(self.tidy.tableau.conclusion);
        let mut places = Numbering::starting_with((Tree::Claim, Some(claim)));
        let mut positions = Vec::new();
        while let Some(place) =
            places.get(positions.len()).filter(|_| positions.len() < self.printer.names.room.positions)
        {
            positions.push(self.position(place, &mut places)?);
        }
        Ok(ReaderGame { rules: RULES.into(), positions })
    }

    fn position(&mut self, (tree, goal): Place, places: &mut Numbering<Place>) -> Result<Position, Fault> {
        self.switch_to(tree);
        let [left, right] = match (tree, goal) {
            (_, Some(goal)) => goal.sides(),
            (Tree::Pair(pair), _) => self.sides(pair),
            (Tree::Lemma(step), _) => self.lemma(step).sides(),
            (Tree::System(step), _) => self.tidy.goal(step).sides(),
            (Tree::Claim, _) => self.tidy.goal(self.tidy.tableau.conclusion).sides(),
        };
        let board = self.printer.board(left, Sign::Equivalent, right);
        if let Some(goal) = goal.filter(|&goal| self.referent(goal).is_some()) {
            let (text, next) = self.way_to("Attack ", tree, goal, places);
            let prompt = "Defender's proof has this pair in general form.".into();
            return Ok(Position { board, prompt, choices: vec![Choice::Go(text, next)], left_out: 0 });
        }
        let (rule, subgoals) = match (tree, goal) {
            (_, Some(goal)) => self.reduce(goal),
            (Tree::Pair(pair), _) => return self.moves(board, pair, places),
            (Tree::System(step), _) => ("Cancel".into(), self.system_premises(step)),
            (Tree::Lemma(step), _) => {
                let goal = self.lemma(step);
                self.reduce(goal)
            }
            (Tree::Claim, _) => self.reduce(self.tidy.goal(self.tidy.tableau.conclusion)),
        };
        let prompt = match (rule.is_empty(), subgoals.is_empty()) {
            (true, _) => "The two sides are the same, so Defender can copy whatever you do.".into(),
            (_, true) => "The two sides have the very same moves, so Defender can copy whatever you do.".into(),
            _ => format!("Defender applies {rule}. If this pair is false, so is a subgoal. Which do you doubt?").into(),
        };
        let limit = self.printer.names.room.items;
        let ways = subgoals.iter().take(limit).map(|&(_, goal)| self.way_to("", tree, goal, places));
        let choices = ways.map(|(text, next)| Choice::Go(text, next));
        Ok(Position { board, prompt, choices: choices.collect(), left_out: subgoals.len().saturating_sub(limit) })
    }

    /// The offer to go on from a goal, which leads straight to the tree that proves it, if there is one.
    fn way_to(
        &mut self,
        offer: &'static str,
        tree: Tree,
        goal: Goal,
        places: &mut Numbering<Place>,
    ) -> (Phrase, usize) {
        let offer = phrase![offer, self.show(goal)];
        match self.referent(goal) {
            Some(tree) => {
                (phrase![offer, ", an instance of ", Span::Mark(self.cite(tree, goal))], places.number((tree, None)))
            }
            None => (offer, places.number((tree, Some(goal)))),
        }
    }

    fn moves(&mut self, board: Board, pair: u32, places: &mut Numbering<Place>) -> Result<Position, Fault> {
        let exchanges = self.exchanges(pair)?;
        let [left, right] = self.sides(pair);
        let limit = self.printer.names.room.items;
        let mut choices = Vec::new();
        for exchange in exchanges.iter().take(limit) {
            let (s, t) = if exchange.side == Side::Left { (left, right) } else { (right, left) };
            let answer = [&exchange.path[..], exchange.reply.as_slice()].concat();
            let verb = if answer.is_empty() { "Defender stays at " } else { "Defender answers: " };
            let mut reply = phrase![verb, self.printer.path(t, &answer), "."];
            let (before, after) = self.goals(exchange);
            let mut ways_on = Vec::new();
            for (goal, offer) in [(Some(after), "Go on from "), (before, "Object to the silent moves: ")] {
                let Some(goal) = goal.filter(|goal| goal.left != goal.right) else { continue };
                ways_on.push(self.way_to(offer, Tree::Pair(pair), goal, places));
            }
            if ways_on.is_empty() {
                reply.push(" The two sides are now the same.");
            }
            choices.push(Choice::Answered(self.printer.path(s, &[exchange.attack]), reply, ways_on));
        }
        let prompt = if exchanges.is_empty() { "Neither side has a move." } else { "Pick a move of either side." };
        Ok(Position { board, prompt: prompt.into(), choices, left_out: exchanges.len().saturating_sub(limit) })
    }
}
