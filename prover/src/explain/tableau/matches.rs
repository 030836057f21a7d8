//! The Match under a base pair. A move that each side makes and the other answers takes one row, not two.

use foldhash::HashMap;
use pdacert_certs::proof::{Answer, BasePair, Head, Side};
use pdacert_certs::statement::Relation;
use pdacert_check::{Action, Fault, Shape, Term};

use super::tidy::Goal;
use super::{Tableaux, Tree};
use crate::explain::document::Row;
use crate::explain::names::Device;
use crate::explain::phrase::{Phrase, Span, phrase};

/// A move of one side and the other's answer. Its goals have the pair's left side on their left.
pub struct Exchange {
    pub side: Side,
    pub attack: (Action, Term),
    /// No move if Defender stays, and otherwise any silent moves and then the reply.
    pub answer: Vec<(Action, Term)>,
    /// For the place from which Defender replies, if it took silent moves to get there.
    pub before: Option<Goal>,
    pub after: Goal,
}

/// Exchanges that differ only in their labels.
struct Group<'e> {
    exchange: &'e Exchange,
    by_both: bool,
    actions: Vec<Action>,
}

impl Tableaux<'_, '_> {
    pub(super) fn exchanges(&mut self, pair: u32) -> Result<Vec<Exchange>, Fault> {
        let ([left, right], is_flipped) = (self.sides(pair), self.is_flipped(Tree::Pair(pair)));
        let BasePair { left_moves, right_moves, .. } = &self.tidy.tableau.base[pair as usize];
        let (left_moves, right_moves) = if is_flipped { (right_moves, left_moves) } else { (left_moves, right_moves) };
        let (grammar, mut exchanges) = (&mut self.printer.grammar, Vec::new());
        for (side, s, t, answers) in [(Side::Left, left, right, left_moves), (Side::Right, right, left, right_moves)] {
            let goal = |step| if side == Side::Left { self.tidy.goal(step) } else { self.tidy.goal(step).flipped() };
            for (attack, answer) in grammar.moves(s)?.into_iter().zip(answers) {
                let (path, reply, before, after) = match answer {
                    Answer::Stay { after } => (&[][..], None, None, after),
                    Answer::Move { reply, after } => (&[][..], Some(reply), None, after),
                    Answer::Path { path, before, reply, after } => (&path[..], Some(reply), Some(*before), after),
                };
                let mut answer: Vec<(Action, Term)> = Vec::new();
                for &position in path.iter().chain(reply) {
                    answer.push(grammar.nth_move(answer.last().map_or(t, |step| step.1), position)?);
                }
                let before = before.filter(|_| !path.is_empty()).map(goal);
                exchanges.push(Exchange { side, attack, answer, before, after: goal(*after) });
            }
        }
        if self.printer.names.statement.relation == Relation::Language {
            // Every label may lead to a dead end on both sides; the preface says so once.
            let is_nil = |term| grammar.terms.shape(term) == Shape::App(Head::Nil);
            exchanges.retain(|it| !(it.before.is_none() && is_nil(it.after.left) && is_nil(it.after.right)));
        }
        Ok(exchanges)
    }

    pub(super) fn list_match(&mut self, row: Row, pair: u32) -> Result<(), Fault> {
        let exchanges = self.exchanges(pair)?;
        let mut reason = phrase!["Match"];
        if self.tidy.tableau.base[pair as usize].lockstep {
            self.printer.devices.insert(Device::Lockstep);
            reason.push(" in lockstep");
        }
        self.section.rows.push(Row { reason, ..row });
        let groups = group(&exchanges);
        for (position, group) in groups.iter().enumerate() {
            if !self.section.has_room_for(1, groups.len() - position, "move") {
                break;
            }
            let Exchange { before, after, .. } = *group.exchange;
            let row = Row { lead: self.lead(group), ..Row::plain(1, self.show(after)) };
            self.list_goal(row, after);
            if let Some(before) = before.filter(|goal| goal.left != goal.right) {
                let row = Row { lead: "on the way:".into(), ..Row::plain(2, self.show(before)) };
                self.list_goal(row, before);
            }
        }
        Ok(())
    }

    fn lead(&mut self, group: &Group) -> Phrase {
        let limit = self.printer.names.room.items;
        let labels = group.actions.iter().map(|&action| self.printer.action(action));
        let arrow = Phrase::from(Span::Arrow(Phrase::abridge(labels, ", ", limit)));
        let (mover, other) =
            if group.exchange.side == Side::Left { ("left ", ", right ") } else { ("right ", ", left ") };
        match &group.exchange.answer[..] {
            _ if group.by_both => arrow,
            [] => phrase![mover, arrow, other, "stays:"],
            [_] => phrase![mover, &arrow, other, "too:"],
            [(silent, _), rest @ ..] => {
                phrase![mover, &arrow, other, self.printer.arrow(*silent).power(rest.len()), " ", arrow, ":"]
            }
        }
    }
}

fn group(exchanges: &[Exchange]) -> Vec<Group<'_>> {
    let direct = |exchange: &Exchange| (exchange.attack.0, exchange.after);
    let mut movers: HashMap<_, [bool; 2]> = HashMap::default();
    for exchange in exchanges.iter().filter(|exchange| exchange.answer.len() == 1) {
        movers.entry(direct(exchange)).or_default()[usize::from(exchange.side == Side::Right)] = true;
    }
    let (mut groups, mut positions, mut seen) = (Vec::new(), HashMap::default(), foldhash::HashSet::default());
    for exchange in exchanges {
        let by_both = exchange.answer.len() == 1 && movers[&direct(exchange)] == [true; 2];
        let key = ((!by_both).then_some(exchange.side), exchange.answer.len(), exchange.before, exchange.after);
        let position = *positions.entry(key).or_insert_with(|| {
            groups.push(Group { exchange, by_both, actions: Vec::new() });
            groups.len() - 1
        });
        if seen.insert((position, exchange.attack.0)) {
            groups[position].actions.push(exchange.attack.0);
        }
    }
    groups
}
