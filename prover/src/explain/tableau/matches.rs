//! The Match under a base pair. A move that each side makes and the other answers takes one row, not two.

use foldhash::HashSet;
use indexmap::{IndexMap, IndexSet};
use pdacert_certs::proof::Side;
use pdacert_check::{Action, Fault, Term};

use super::exchanges::{Exchange, Move, exchanges, forced_path};
use super::tidy::Goal;
use super::{Tableaux, Tree};
use crate::explain::document::Row;
use crate::explain::names::Device;
use crate::explain::phrase::{Phrase, Span, phrase};
use crate::explain::printer::Meaning;
use crate::explain::tuning::MOVES_IN_A_ROW;

/// The silent moves that Defender takes before some of its replies.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Detour<'e> {
    attacker: Side,
    path: &'e [Move],
    before: Option<Goal>,
}

/// What a row says of an exchange, but for the label.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Outcome {
    /// None if each side makes the move and the other answers it.
    attacker: Option<Side>,
    attack: Meaning,
    reply: Option<Meaning>,
    after: Goal,
}

type Outcomes = IndexMap<Outcome, IndexSet<Action>>;

fn side_names(attacker: Side) -> (&'static str, &'static str) {
    if attacker == Side::Left { ("left", "right") } else { ("right", "left") }
}

impl Tableaux<'_, '_> {
    /// With the sides named as the pair is shown, and the left one's moves first.
    pub(super) fn exchanges(&mut self, pair: u32) -> Result<Vec<Exchange>, Fault> {
        let sides = self.tidy.sides(pair, self.loaded);
        let mut exchanges = exchanges(self.printer, &self.tidy.tableau.base[pair as usize], sides)?;
        if self.is_flipped(Tree::Pair(pair)) {
            for exchange in &mut exchanges {
                exchange.side = if exchange.side == Side::Left { Side::Right } else { Side::Left };
            }
            exchanges.sort_by_key(|exchange| exchange.side == Side::Right);
        }
        Ok(exchanges)
    }

    /// The goals before and after the exchange, with the pair's left side on their left.
    pub(super) fn goals(&self, exchange: &Exchange) -> (Option<Goal>, Goal) {
        let goal =
            |step| if exchange.side == Side::Left { self.tidy.goal(step) } else { self.tidy.goal(step).flipped() };
        (exchange.before.map(goal).filter(|goal| goal.left != goal.right), goal(exchange.after))
    }

    pub(super) fn list_match(&mut self, row: Row, pair: u32) -> Result<(), Fault> {
        let sides = self.sides(pair);
        let is_lockstep = self.tidy.tableau.base[pair as usize].lockstep;
        if let Some((start, path)) = forced_path(self.printer, sides)?.filter(|_| !is_lockstep) {
            self.printer.devices.insert(Device::Forced);
            self.section.rows.push(Row { reason: "Forced".into(), ..row });
            if path.len() > 1 {
                self.list_path(1, phrase![], start, &path);
            }
            return Ok(());
        }
        let exchanges = self.exchanges(pair)?;
        self.printer.devices.insert(Device::Match);
        self.printer.devices.extend(is_lockstep.then_some(Device::Lockstep));
        let manner = match (exchanges.is_empty(), is_lockstep) {
            (true, _) => ": no move to answer",
            (_, true) => " in lockstep",
            _ => "",
        };
        self.section.rows.push(Row { reason: phrase!["Match", manner], ..row });
        let groups = self.group(&exchanges);
        let mut remaining = groups.values().map(Outcomes::len).sum();
        for (detour, outcomes) in &groups {
            let depth = 1 + usize::from(detour.is_some());
            for (position, (outcome, actions)) in outcomes.iter().enumerate() {
                if !self.section.has_room_for(if position == 0 { 1 } else { depth }, remaining, "move") {
                    return Ok(());
                }
                if let Some(detour) = detour.filter(|_| position == 0) {
                    self.list_detour(detour, sides);
                }
                self.list_outcome(depth, outcome, actions);
                remaining -= 1;
            }
        }
        Ok(())
    }

    /// The replies that are made at once come first.
    fn group<'e>(&self, exchanges: &'e [Exchange]) -> IndexMap<Option<Detour<'e>>, Outcomes> {
        let outcome = |exchange: &Exchange| Outcome {
            attacker: Some(exchange.side),
            attack: self.printer.meaning(exchange.attack),
            reply: exchange.reply.map(|reply| self.printer.meaning(reply)),
            after: self.goals(exchange).1,
        };
        let direct = exchanges.iter().filter(|exchange| exchange.path.is_empty());
        let direct: HashSet<(Action, Outcome)> = direct.map(|it| (it.attack.0, outcome(it))).collect();
        let mut groups = IndexMap::from([(None, Outcomes::new())]);
        for exchange in exchanges {
            let Exchange { side, attack: (action, _), ref path, .. } = *exchange;
            let mut outcome = outcome(exchange);
            let is_made_by = |side| direct.contains(&(action, Outcome { attacker: Some(side), ..outcome }));
            let is_mirrored =
                outcome.reply == Some(outcome.attack) && is_made_by(Side::Left) && is_made_by(Side::Right);
            if path.is_empty() && is_mirrored {
                outcome.attacker = None;
            }
            let detour = (!path.is_empty()).then(|| Detour { attacker: side, path, before: self.goals(exchange).0 });
            groups.entry(detour).or_default().entry(outcome).or_default().insert(action);
        }
        groups
    }

    fn list_detour(&mut self, detour: Detour, [left, right]: [Term; 2]) {
        let start = if detour.attacker == Side::Left { right } else { left };
        self.list_path(1, phrase![side_names(detour.attacker).1, " first goes"], start, detour.path);
        self.printer.devices.insert(Device::Detour);
        if let Some(before) = detour.before {
            let row = Row { lead: "still:".into(), ..Row::plain(2, self.show(before)) };
            self.list_goal(row, before, false);
        }
    }

    fn list_path(&mut self, depth: usize, lead: Phrase, start: Term, path: &[Move]) {
        let (inline, listed) = path.split_at(if path.len() > MOVES_IN_A_ROW { 0 } else { path.len() });
        self.section.rows.push(Row { lead, ..Row::plain(depth, self.printer.path(start, inline)) });
        for (position, &(action, target)) in listed.iter().enumerate() {
            if !self.section.has_room_for(depth + 1, listed.len() - position, "silent move") {
                break;
            }
            // A bare arrow would read as a move of both sides.
            let lead = phrase![if position == 0 { "by " } else { "then " }, self.printer.arrow(action)];
            self.section.rows.push(Row { lead, ..Row::plain(depth + 1, self.printer.term(target)) });
        }
    }

    fn list_outcome(&mut self, depth: usize, outcome: &Outcome, actions: &IndexSet<Action>) {
        let Outcome { attacker, attack, reply, after } = *outcome;
        let mut verb = |meaning| match meaning {
            Meaning::Move => {
                let limit = self.printer.names.room.items;
                let labels = actions.iter().map(|&action| self.printer.action(action));
                Span::Arrow(Phrase::abridge(labels, ", ", limit)).into()
            }
            _ => self.printer.verb(meaning),
        };
        let mut lead = match attacker.map(side_names) {
            None if attack == Meaning::Move => verb(attack),
            None => phrase!["each side ", verb(attack)],
            Some((mover, other)) => {
                let answer =
                    reply.map_or("stays".into(), |reply| if reply == attack { "too".into() } else { verb(reply) });
                phrase![mover, " ", verb(attack), ", ", other, " ", answer]
            }
        };
        if attack != Meaning::Move && reply == Some(attack) && after.left == after.right {
            self.section.rows.push(Row::plain(depth, lead));
            return;
        }
        if attacker.is_some() || attack != Meaning::Move {
            lead.push(":");
        }
        let is_graded = actions.iter().any(|&action| self.printer.grammar.is_silent(action));
        let row = Row { lead, ..Row::plain(depth, self.show(after)) };
        self.list_goal(row, after, is_graded);
    }
}
