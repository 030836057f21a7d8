//! An equivalence by finitely many classes: their members, their moves, and the bisimulation game on them.

use foldhash::{HashMap, HashSet};
use pdacert_certs::proof::{Head, TermRef};
use pdacert_certs::statement::Claim;
use pdacert_check::{Action, Fault, Shape, Term, count};

use super::document::{Body, Choice, Numbering, Position, ReaderGame, Row, Section};
use super::phrase::{Mark, Phrase, Sign, Span, phrase};
use super::printer::{Meaning, Printer};
use super::tuning::CLASS_WORK_PER_POSITION;

const RULES: &str = "You are Attacker: move on either side, and Defender must answer on the other with the same label. \
                     You win if it cannot. Defender keeps the two sides in one class, and a play that goes on for ever \
                     is Defender's.";

struct Classes<'c, 'a> {
    printer: &'c mut Printer<'a>,
    classes: &'c [Vec<TermRef>],
    loaded: &'c [Term],
    class_of: HashMap<Term, usize>,
    /// Under `relation language`, the class whose members accept no word.
    dead: Option<usize>,
    work: usize,
}

pub fn explain(printer: &mut Printer, claim: &Claim, classes: &[Vec<TermRef>], loaded: &[Term]) -> Result<Body, Fault> {
    let sides = printer.grammar.claim_terms(claim)?;
    let class_of = class_of(classes, loaded);
    let size = format!("{} fall into {}", count(class_of.len(), "term"), count(classes.len(), "class"));
    let silent = if printer.names.has_silent_rules() { ", after silent moves within its class if need be" } else { "" };
    let is_nil = |term: &Term| printer.grammar.terms.shape(*term) == Shape::App(Head::Nil);
    let nil = class_of.keys().copied().find(is_nil).filter(|_| printer.names.is_about_languages());
    let dead = nil.map(|nil| class_of[&nil]);
    let summary = phrase![
        format!("The proof is finite: {size}, and both sides are in "),
        Span::Link(Mark::at('K', 0)),
        format!(". Each member has just the moves of its class{silent}."),
        if dead.is_some() { " Moves to what accepts no word are not listed." } else { "" },
    ];
    let work = printer.names.room.positions * CLASS_WORK_PER_POSITION;
    let mut classes = Classes { printer, classes, loaded, class_of, dead, work };
    let sections = vec![classes.list(sides)?];
    let game = classes.game(sides)?;
    Ok(Body { paragraphs: vec![summary], sections, game, ..Body::default() })
}

pub fn class_of(classes: &[Vec<TermRef>], loaded: &[Term]) -> HashMap<Term, usize> {
    let members =
        classes.iter().enumerate().flat_map(|(class, members)| members.iter().map(move |&term| (term, class)));
    members.map(|(term, class)| (loaded[term as usize], class)).collect()
}

impl Classes<'_, '_> {
    fn is_inert(&self, class: usize, (action, target): (Action, Term)) -> bool {
        self.printer.grammar.is_silent(action) && self.class_of[&target] == class
    }

    /// Less the moves into a dead end that every label has under language equivalence.
    fn moves(&mut self, term: Term) -> Result<Vec<(Action, Term)>, Fault> {
        let mut moves = self.printer.grammar.moves(term)?;
        moves.retain(|&step| self.printer.meaning(step) != Meaning::GivingUp);
        Ok(moves)
    }

    fn list(&mut self, (left, right): (Term, Term)) -> Result<Section, Fault> {
        let room = self.printer.names.room;
        let mut section = Section::graph("Classes", room.for_rows(self.classes.len()));
        let mut order = Numbering::starting_with(self.class_of[&left]);
        for number in 0.. {
            if number == order.len() {
                // Its members matter to a reader, though no row leads to it.
                _ = self.dead.filter(|&dead| self.classes[dead].len() > 1).map(|dead| order.number(dead));
            }
            let Some(class) = order.get(number) else { break };
            if !section.has_room_for(0, self.classes.len() - number, "class") {
                break;
            }
            let mut members: Vec<Term> = self.classes[class].iter().map(|&term| self.loaded[term as usize]).collect();
            members.sort_by_key(|&member| (member != left, member != right));
            let reason = if self.dead == Some(class) { "no word is accepted" } else { "" };
            section
                .rows
                .push(Row { reason: reason.into(), ..Row::root(Mark::at('K', number), self.members(&members)) });
            let mut signature = Vec::new();
            let mut seen = HashSet::default();
            for member in members {
                for step @ (action, to) in self.moves(member)? {
                    let target = self.class_of[&to];
                    // None stands for accepting.
                    let entry = (self.printer.meaning(step) != Meaning::Accepting).then_some((action, target));
                    let is_idle = entry.is_some() && (self.is_inert(class, step) || self.dead == Some(target));
                    signature.extend((!is_idle && seen.insert(entry)).then_some(entry));
                }
            }
            for (position, &entry) in signature.iter().enumerate() {
                if !section.has_room_for(1, signature.len() - position, "move") {
                    break;
                }
                let Some((action, target)) = entry else {
                    section.rows.push(Row::plain(1, self.printer.verb(Meaning::Accepting)));
                    continue;
                };
                let target = Span::Link(Mark::at('K', order.number(target)));
                section.rows.push(Row::edge(1, self.printer.arrow(action), target.into()));
            }
        }
        Ok(section)
    }

    /// As many as make a row of moderate length, but at least two.
    fn members(&mut self, members: &[Term]) -> Phrase {
        let mut shown = Vec::new();
        let mut spans = 0;
        while shown.len() < members.len() && (shown.len() < 2 || spans < self.printer.names.room.items) {
            let member = self.printer.term(members[shown.len()]);
            spans += 2 + member.0.len();
            shown.push(member);
        }
        let limit = shown.len();
        let all = (0..members.len()).map(|position| std::mem::take(&mut shown[position]));
        Phrase::abridge(all, phrase![" ", Sign::Equivalent, " "], limit)
    }

    fn game(&mut self, sides: (Term, Term)) -> Result<ReaderGame, Fault> {
        let room = self.printer.names.room;
        let mut pairs = Numbering::starting_with(sides);
        let mut positions = Vec::new();
        while let Some((left, right)) =
            pairs.get(positions.len()).filter(|_| positions.len() < room.positions && self.work > 0)
        {
            let mut choices = Vec::new();
            let mut left_out = 0;
            for (s, t, is_left) in [(left, right, true), (right, left, false)].into_iter().filter(|_| left != right) {
                let moves = self.moves(s)?;
                left_out += moves.len().saturating_sub(room.items / 2);
                for &attack in moves.iter().take(room.items / 2) {
                    choices.push(self.choice((s, t, is_left), attack, &mut pairs)?);
                }
            }
            let prompt = match (left == right, choices.is_empty()) {
                (true, _) => "The two sides are the same, so Defender can copy whatever you do.",
                (_, true) => "Neither side has a move.",
                _ => "Pick a move of either side.",
            };
            let board = self.printer.board(left, Sign::Equivalent, right);
            positions.push(Position { board, prompt: prompt.into(), choices, left_out });
        }
        Ok(ReaderGame { rules: RULES.into(), positions })
    }

    fn choice(
        &mut self,
        (s, t, is_left): (Term, Term, bool),
        attack: (Action, Term),
        pairs: &mut Numbering<(Term, Term)>,
    ) -> Result<Choice, Fault> {
        let answer = self.answer(t, attack)?;
        let verb = if answer.is_empty() { "Defender stays at " } else { "Defender answers: " };
        let reply = phrase![verb, self.printer.path(t, &answer), "."];
        let mut reached = answer.iter().rev().map(|step| step.1);
        let after = ("Go on from ", attack.1, reached.next().unwrap_or(t));
        let before = reached.next().map(|waypoint| ("Object to the silent moves: ", s, waypoint));
        let ways_on = [after].into_iter().chain(before).map(|(offer, own, other)| {
            let (left, right) = if is_left { (own, other) } else { (other, own) };
            (phrase![offer, self.printer.pair(left, Sign::Equivalent, right)], pairs.number((left, right)))
        });
        let ways_on = ways_on.collect();
        Ok(Choice::Answered(self.printer.path(s, &[attack]), reply, ways_on))
    }

    /// The fewest silent moves within the class, and then a move like the attack. None for an attack that is inert.
    fn answer(&mut self, t: Term, attack: (Action, Term)) -> Result<Vec<(Action, Term)>, Fault> {
        let class = self.class_of[&t];
        let wanted = (attack.0, self.class_of[&attack.1]);
        let mut reached = Numbering::starting_with(t);
        let mut parents = vec![None];
        if self.is_inert(class, attack) {
            return Ok(Vec::new());
        }
        for position in 0.. {
            let term = reached.get(position).expect("each member reaches every move of its class");
            for step in self.printer.grammar.moves(term)? {
                self.work = self.work.saturating_sub(1);
                if (step.0, self.class_of[&step.1]) == wanted {
                    let back =
                        std::iter::successors(Some((position, step)), |&(earlier, _): &(usize, _)| parents[earlier]);
                    let mut path: Vec<(Action, Term)> = back.map(|(_, step)| step).collect();
                    path.reverse();
                    return Ok(path);
                }
                if self.is_inert(class, step) && reached.number(step.1) == parents.len() {
                    parents.push(Some((position, step)));
                }
            }
        }
        unreachable!("the search ends with an answer")
    }
}
