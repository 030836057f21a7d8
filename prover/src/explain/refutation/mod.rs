//! An inequivalence: Attacker's strategy in plain words, as a word where one suffices, and as a formula.

mod game;
mod strategy;

use pdacert_certs::proof::{Goal, Refutation, Side};
use pdacert_certs::statement::{Claim, Label};
use pdacert_check::{Action, Distances, Fault, Term, count};

use self::strategy::{Citation, Onward, Plan, Refuted, Round, Strategy};
use super::document::{Body, Numbering, Row, Section};
use super::formula::{Builder, Formula, Literal, Node, number};
use super::names::Device;
use super::phrase::{Mark, Phrase, Sign, Span, phrase};
use super::printer::Printer;
use super::trace;

const ALIKE: &str = "The certificate's classes show each side equivalent to that of another position.";

struct Narrator<'n, 'a> {
    printer: &'n mut Printer<'a>,
    strategy: &'n Strategy,
    /// The pairs in the order of their first mention.
    order: Numbering<u32>,
    /// Whether each of them has the side that stems from the claim's left on its own left.
    straight: Vec<bool>,
}

pub fn explain(
    printer: &mut Printer,
    claim: &Claim,
    refutation: &Refutation,
    (rounds, distances): (u32, &[(u32, Distances)]),
    loaded: &[Term],
) -> Result<Body, Fault> {
    let names = printer.names;
    let sides = printer.grammar.claim_terms(claim)?;
    let strategy = Strategy::new(&mut printer.grammar, loaded, refutation, distances, sides)?;
    let builder = || Builder::new(names.is_silent(Label::Tau));
    let mut formula = formula(&strategy, builder());
    let word = trace::find(printer, sides, &formula);
    // A word's formula is the simplest there is, and keeps to the modalities that every tool knows.
    if let Some(word) = &word {
        formula = builder().word(word, None);
    }
    let mut narrator = Narrator { printer, strategy: &strategy, order: Numbering::default(), straight: Vec::new() };
    narrator.mark(strategy.start, true);
    let mut paragraphs = vec![narrator.summary(rounds)];
    paragraphs.extend(word.iter().map(|word| word.sentence(narrator.printer.names)));
    let section = narrator.list();
    let game = narrator.game();
    let sections = vec![formula.section(printer.names, &mut printer.devices), section];
    Ok(Body { paragraphs, sections, game, word, formula: Some(formula), ..Body::default() })
}

/// Each pair's formula holds of every instance of its left side, and of no instance of its right.
///
/// Attacker's side makes its move at once. A silent path of Defender's either stays within the places, where each
/// reply fails one of the formulas after the move, or it passes a term that fails one of those before it.
fn formula(strategy: &Strategy, mut builder: Builder) -> Formula {
    let mut literals: Vec<Option<Literal>> = Vec::new();
    let cited = |literals: &[Option<Literal>], Citation { pair, straight }| {
        literals[pair as usize].expect("a cited pair is kept").or_negated(straight)
    };
    for pair in &strategy.pairs {
        literals.push(pair.as_ref().map(|pair| match &pair.plan {
            Plan::Attack(round) => {
                let guard = round.before().map(|citation| cited(&literals, citation)).collect();
                let then = round.after().map(|citation| cited(&literals, citation)).collect();
                builder.step(guard, round.label, then).or_negated(round.side == Side::Left)
            }
            Plan::Alike(other) => cited(&literals, *other),
            Plan::Distance(goal, distances) => {
                let (side, moves) = nearer(distances);
                builder.add(Node::Within { moves: moves.clone(), goal: *goal }).or_negated(side == Side::Left)
            }
        }));
    }
    builder.finish(cited(&literals, strategy.start))
}

fn nearer(distances: &Distances) -> (Side, &num_bigint::BigUint) {
    match distances {
        [Some(left), right] if right.as_ref().is_none_or(|right| left < right) => (Side::Left, left),
        [_, Some(right)] => (Side::Right, right),
        _ => unreachable!("the distances differ"),
    }
}

impl Narrator<'_, '_> {
    /// `first_is_left` says whether the first of the two cited terms stems from the claim's left side.
    fn mark(&mut self, citation: Citation, first_is_left: bool) -> Mark {
        if !self.order.contains(citation.pair) {
            self.straight.push(citation.straight == first_is_left);
        }
        Mark::at('R', self.order.number(citation.pair))
    }

    /// The mark of a pair that a round of the pair `from` leads to.
    fn next(&mut self, from: u32, round: &Round, citation: Citation) -> Mark {
        let straight = self.straight[self.order.number(from)];
        self.mark(citation, (round.side == Side::Left) == straight)
    }

    fn alike(&mut self, from: u32, citation: Citation) -> Mark {
        let straight = self.straight[self.order.number(from)];
        self.mark(citation, straight)
    }

    /// As they are shown.
    fn sides(&mut self, position: u32) -> (Term, Term) {
        let [left, right] = self.strategy.pair(position).sides;
        if self.straight[self.order.number(position)] { (left, right) } else { (right, left) }
    }

    fn heading(&mut self, position: u32) -> Phrase {
        let (left, right) = self.sides(position);
        self.printer.pair(left, Sign::Inequivalent, right)
    }

    fn summary(&mut self, rounds: u32) -> Phrase {
        let kept = || self.strategy.pairs.iter().flatten();
        let positions = count(kept().count(), "position");
        let mut rounds = count(rounds as usize, "round");
        if kept().any(|pair| matches!(pair.plan, Plan::Alike(_))) {
            rounds += " (not counting silent moves between equivalent terms)";
        }
        match &self.strategy.pair(self.strategy.start.pair).plan {
            Plan::Distance(..) => {
                "The two sides are at different distances from a goal that an observer can see.".into()
            }
            _ if kept().any(|pair| matches!(pair.plan, Plan::Distance(..))) => phrase![format!(
                "Within {rounds}, Attacker wins, or the sides are at different distances from a goal that an \
                 observer can see. The strategy has {positions}."
            )],
            _ => format!("Attacker wins within {rounds}, whatever Defender does. The strategy has {positions}.").into(),
        }
    }

    fn distances(&mut self, pair: &Refuted, goal: Goal, distances: &Distances) -> Phrase {
        let near = usize::from(nearer(distances).0 == Side::Right);
        let names = self.printer.names;
        let [first, second] = [near, 1 - near].map(|i| self.printer.term(pair.sides[i]));
        let goal = match goal {
            Goal::Action(label) => phrase!["be able to do ", names.label(label)],
            Goal::Deadlock => "get stuck".into(),
        };
        let least = number(nearer(distances).1, names.room);
        let other = match &distances[1 - near] {
            Some(more) => phrase![" needs ", number(more, names.room), "."],
            None => " never gets there.".into(),
        };
        let moves = if *nearer(distances).1 == 1_u32.into() { " visible move to " } else { " visible moves to " };
        phrase![first, " needs ", least, moves, goal, ", but ", second, other]
    }

    fn list(&mut self) -> Section {
        let room = self.printer.names.room;
        let total = self.strategy.pairs.iter().flatten().count();
        let mut section = Section::graph("Attacker's strategy", room.for_rows(2 * total));
        for number in 0.. {
            let Some(position) = self.order.get(number) else { break };
            if !section.has_room_for(0, total - number, "position") {
                break;
            }
            section.rows.push(Row::root(Mark::at('R', number), self.heading(position)));
            let pair = self.strategy.pair(position);
            match &pair.plan {
                Plan::Attack(round) => self.list_round(&mut section, position, round),
                Plan::Alike(other) => {
                    let reason = phrase!["see ", Span::Link(self.alike(position, *other))];
                    section.rows.push(Row::edge(1, ALIKE.into(), reason));
                }
                Plan::Distance(goal, both) => section.rows.push(Row::plain(1, self.distances(pair, *goal, both))),
            }
        }
        section
    }

    /// The silent moves whose target is not itself a listed place, but a case of one with a `*`.
    fn list_covered_moves(&mut self, section: &mut Section, round: &Round) {
        let mut moves = Vec::new();
        for place in &round.places {
            moves.extend(place.drifts.iter().filter_map(|&(to, onward)| match onward {
                Onward::Place(cover) => Some((place.term, to, round.places[cover].term)).filter(|it| it.1 != it.2),
                Onward::Refuted(_) => None,
            }));
        }
        for (listed, &(from, to, cover)) in moves.iter().enumerate() {
            if !section.has_room_for(2, moves.len() - listed, "silent move") {
                break;
            }
            let step = self.printer.path(from, &[(Action::Label(Label::Tau), to)]);
            section
                .rows
                .push(Row::plain(2, phrase!["Defender may go ", step, ", a case of ", self.printer.term(cover)]));
        }
    }

    fn list_round(&mut self, section: &mut Section, position: u32, round: &Round) {
        self.printer.devices.insert(Device::Strategy);
        self.printer.devices.extend(round.before().next().map(|_| Device::Straying));
        let (s, t) = self.strategy.pair(position).roles(round);
        let action = Action::Label(round.label);
        let tau = Action::Label(Label::Tau);
        let mut attack = phrase!["Attacker plays ", self.printer.path(s, &[(action, round.moved)])];
        let is_at_first = round.places[0].term == t;
        let places = round.places.iter().skip(usize::from(is_at_first));
        let limit = self.printer.names.room.items;
        let places = Phrase::abridge(places.map(|place| self.printer.term(place.term)), ", ", limit);
        let is_unanswered = round.after().next().is_none();
        if is_unanswered {
            attack.push(", which Defender cannot answer");
            if !places.is_empty() {
                attack.push(phrase![" even from ", &places]);
            }
            if round.before().next().is_some() {
                attack.push(", unless it strays");
            }
        }
        section.rows.push(Row::plain(1, attack));
        if !is_unanswered && !places.is_empty() {
            section.rows.push(Row::plain(2, phrase!["Defender may first go silently to ", places]));
        }
        self.list_covered_moves(section, round);
        let onward = |this: &mut Self, citation| phrase!["then ", Span::Link(this.next(position, round, citation))];
        if let Some(stay) = round.stay {
            section.rows.push(Row::edge(2, phrase!["Defender stays at ", self.printer.term(t)], onward(self, stay)));
        }
        let mut options = Vec::new();
        for place in &round.places {
            options.extend(place.replies.iter().map(|&(to, citation)| (false, place.term, to, citation)));
            options.extend(place.drifts.iter().filter_map(|&(to, onward)| match onward {
                Onward::Refuted(citation) => Some((true, place.term, to, citation)),
                Onward::Place(_) => None,
            }));
        }
        for (listed, &(strays, from, to, citation)) in options.iter().enumerate() {
            if !section.has_room_for(2, options.len() - listed, "answer") {
                break;
            }
            let lead = if strays {
                phrase!["Defender strays ", self.printer.path(from, &[(tau, to)]), ", and Attacker objects"]
            } else {
                phrase!["Defender answers ", self.printer.path(from, &[(action, to)])]
            };
            section.rows.push(Row::edge(2, lead, onward(self, citation)));
        }
    }
}
