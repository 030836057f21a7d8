//! A formula as a game: Attacker shows that it holds on one side, and the reader fails to do so on the other.

use fixedbitset::FixedBitSet;
use foldhash::HashMap;
use pdacert_certs::proof::{Literal, Modality};
use pdacert_check::{Action, Fault, Term};

use crate::explain::document::{Choice, Numbering, Position, ReaderGame};
use crate::explain::phrase::{Sign, phrase};
use crate::explain::printer::Printer;
use crate::explain::tuning::FORMULA_WORK_PER_POSITION;

const RULES: &str = "You are Defender. Attacker follows the formula: on one side it takes any silent moves and then one \
                     more move. You must do likewise on the other, ending with the same label; a silent one you may \
                     leave out. Attacker then goes on from before or after the last moves. You lose when you cannot answer.";

/// A modality, a term of which it holds, one of which it fails, and whether the former stems from the claim's left.
type Place = (usize, usize, usize, bool);

/// The proof's terms by number, and the formula's value on each.
struct Model<'m> {
    modalities: &'m [Modality],
    terms: Numbering<Term>,
    moves: Vec<Vec<(Action, usize)>>,
    silent: Option<Action>,
    truth: Vec<FixedBitSet>,
}

pub fn game(printer: &mut Printer, modalities: &[Modality], (left, right): (Term, Term)) -> Result<ReaderGame, Fault> {
    let room = printer.names.room.positions;
    if room == 0 {
        return Ok(ReaderGame::default());
    }
    let model = Model::new(printer, modalities, [left, right])?;
    let last = modalities.len() - 1;
    let start = if model.truth[last][0] { (last, 0, 1, true) } else { (last, 1, 0, false) };
    let mut places = Numbering::starting_with(start);
    let mut positions = Vec::new();
    let mut attacks = HashMap::default();
    let mut work = room * FORMULA_WORK_PER_POSITION;
    while let Some(place) = places.get(positions.len()).filter(|_| positions.len() < room && work > 0) {
        let attack = attacks.entry((place.0, place.1)).or_insert_with(|| model.attack(place.0, place.1, &mut work));
        positions.push(model.position(printer, place, attack, &mut places));
    }
    Ok(ReaderGame { rules: RULES.into(), positions })
}

impl<'m> Model<'m> {
    fn new(printer: &mut Printer, modalities: &'m [Modality], sides: [Term; 2]) -> Result<Self, Fault> {
        let mut terms = Numbering::starting_with(sides[0]);
        let mut moves = Vec::<Vec<_>>::new();
        terms.number(sides[1]);
        while let Some(term) = terms.get(moves.len()) {
            moves.push(
                printer.grammar.moves(term)?.into_iter().map(|(action, to)| (action, terms.number(to))).collect(),
            );
        }
        let silent =
            moves.iter().flatten().map(|step| step.0).chain(modalities.iter().map(|it| Action::Label(it.label)));
        let silent = silent.into_iter().find(|&action| printer.grammar.is_silent(action));
        let mut model = Self { modalities, terms, moves, silent, truth: Vec::new() };
        let mut sources = vec![Vec::new(); model.moves.len()];
        (0..sources.len()).for_each(|term| model.drifts(term).for_each(|target| sources[target].push(term)));
        for modality in modalities {
            let mut pending: Vec<usize> =
                (0..sources.len()).filter(|&term| model.finish(modality, term).is_some()).collect();
            let mut truth = FixedBitSet::with_capacity(sources.len());
            while let Some(term) = pending.pop() {
                if !truth.put(term) {
                    pending.extend(&sources[term]);
                }
            }
            model.truth.push(truth);
        }
        Ok(model)
    }

    fn targets(&self, term: usize, action: Option<Action>) -> impl Iterator<Item = usize> {
        self.moves[term].iter().filter(move |step| Some(step.0) == action).map(|step| step.1)
    }

    fn drifts(&self, term: usize) -> impl Iterator<Item = usize> {
        self.targets(term, self.silent)
    }

    /// The targets of the moves with the modality's label and, if that is silent, none for staying.
    fn answers(&self, modality: &Modality, term: usize) -> impl Iterator<Item = Option<usize>> {
        let action = Some(Action::Label(modality.label));
        (action == self.silent).then_some(None).into_iter().chain(self.targets(term, action).map(Some))
    }

    fn failed(&self, literals: &[Literal], term: usize) -> Option<Literal> {
        literals.iter().copied().find(|literal| self.truth[literal.modality as usize][term] != literal.holds)
    }

    /// An answer by which the modality holds without silent moves before it.
    fn finish(&self, modality: &Modality, term: usize) -> Option<Option<usize>> {
        let fits = |target: &Option<usize>| self.failed(&modality.after, target.unwrap_or(term)).is_none();
        self.answers(modality, term).find(fits).filter(|_| self.failed(&modality.before, term).is_none())
    }

    /// The terms on a shortest silent path to where the modality can finish, and how it does.
    fn attack(&self, modality: usize, start: usize, work: &mut usize) -> (Vec<usize>, Option<usize>) {
        let mut reached = Numbering::starting_with(start);
        let mut parents = vec![None];
        for position in 0.. {
            let term = reached.get(position).expect("the modality holds");
            *work = work.saturating_sub(1);
            if let Some(end) = self.finish(&self.modalities[modality], term) {
                let back = std::iter::successors(Some(position), |&later| parents[later]);
                let mut path: Vec<usize> = back.map(|position| reached.keys()[position]).collect();
                path.reverse();
                return (path, end);
            }
            for target in self.drifts(term) {
                if reached.number(target) == parents.len() {
                    parents.push(Some(position));
                }
            }
        }
        unreachable!("the search ends with an attack")
    }

    fn position(
        &self,
        printer: &mut Printer,
        (number, s, t, is_left): Place,
        (path, end): &(Vec<usize>, Option<usize>),
        places: &mut Numbering<Place>,
    ) -> Position {
        let modality = &self.modalities[number];
        let term = |term: usize| self.terms.keys()[term];
        let limit = printer.names.room.items;
        let action = Action::Label(modality.label);
        let waypoint = path[path.len() - 1];
        let silently = |&to: &usize| Some((self.silent?, term(to)));
        let played: Vec<_> = path[1..].iter().filter_map(silently).chain(end.map(|to| (action, term(to)))).collect();
        let mut choices = Vec::new();
        for answer in self.answers(modality, t).take(limit) {
            let early = self.failed(&modality.before, t).map(|literal| (literal, waypoint, t));
            let own = end.unwrap_or(waypoint);
            let other = answer.unwrap_or(t);
            let late = self.failed(&modality.after, other).map(|literal| (literal, own, other));
            let (Literal { modality, holds }, own, other) = late.or(early).expect("the modality fails");
            let next = if holds {
                (modality as usize, own, other, is_left)
            } else {
                (modality as usize, other, own, !is_left)
            };
            let text = match answer {
                Some(to) => phrase!["Answer ", printer.path(term(t), &[(action, term(to))])],
                None => phrase!["Stay at ", printer.term(term(t))],
            };
            let reply = if late.is_some() {
                "Attacker goes on from after the last moves."
            } else {
                "Attacker goes on from before the last moves."
            };
            choices.push(Choice::Answered(text, reply.into(), vec![("Play on".into(), places.number(next))]));
        }
        for to in self.drifts(t).take(limit) {
            let text = phrase!["First take ", printer.path(term(t), silently(&to).as_slice())];
            choices.push(Choice::Go(text, places.number((number, s, to, is_left))));
        }
        let verb = if played.is_empty() { "Attacker stays at " } else { "Attacker plays " };
        let prompt = phrase![verb, printer.path(term(s), &played), ". You are at ", printer.term(term(t)), "."];
        let (left, right) = if is_left { (s, t) } else { (t, s) };
        let left_out = self.answers(modality, t).count() + self.drifts(t).count() - choices.len();
        Position { board: printer.board(term(left), Sign::Inequivalent, term(right)), prompt, choices, left_out }
    }
}
