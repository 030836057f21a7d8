//! Looks for one word that tells two sides apart: a sequence of visible moves that just one of them can do.

use foldhash::{HashMap, HashSet};
use pdacert_certs::proof::Side;
use pdacert_certs::statement::Label;
use pdacert_check::{Action, Term};

use super::formula::Formula;
use super::names::Names;
use super::phrase::{Phrase, phrase};
use super::printer::Printer;
use super::tuning::{WORD_SEARCH_WORK, WORK_PER_LETTER};

pub struct Trace {
    pub labels: Vec<Label>,
    /// The side that can do it.
    pub side: Side,
}

impl Trace {
    pub fn sentence(&self, names: Names) -> Phrase {
        let (can, cannot) = if self.side == Side::Left { ("left", "right") } else { ("right", "left") };
        let silent = if names.has_silent_rules() { ", even with silent moves in between" } else { "" };
        let sides = format!("One word suffices. The {can} side can do it, and the {cannot} side cannot{silent}:  ");
        phrase![sides, names.word(&self.labels)]
    }
}

/// Lists moves until its work is used up.
pub struct Explorer<'e, 'a> {
    pub printer: &'e mut Printer<'a>,
    work: usize,
    /// What the longest rule pushes.
    cost: usize,
}

/// Where each side can be after some word. Both lists are sorted.
type Sets = [Vec<Term>; 2];

/// The word that the strategy plays, if that suffices and a bounded search finds none shorter.
pub fn find(printer: &mut Printer, (left, right): (Term, Term), formula: &Formula) -> Option<Trace> {
    let start = [vec![left], vec![right]];
    let (mut labels, is_whole) = formula.spine();
    labels.retain(|&label| !printer.names.is_silent(label));
    let played = if is_whole {
        Some(Trace { labels, side: formula.holds_of })
    } else {
        Explorer::new(printer, labels.len()).follow(start.clone(), labels)
    };
    played.into_iter().chain(Explorer::new(printer, 0).shortest(start)).min_by_key(|trace| trace.labels.len())
}

fn only_side(sets: &Sets) -> Option<Side> {
    match sets.each_ref().map(Vec::is_empty) {
        [false, true] => Some(Side::Left),
        [true, false] => Some(Side::Right),
        _ => None,
    }
}

impl<'e, 'a> Explorer<'e, 'a> {
    pub fn new(printer: &'e mut Printer<'a>, letters: usize) -> Self {
        let longest = printer.names.statement.rules.iter().map(|rule| rule.target.stack.len()).max();
        Self { printer, work: WORD_SEARCH_WORK + WORK_PER_LETTER * letters, cost: longest.unwrap_or(0) }
    }

    pub fn moves(&mut self, term: Term) -> Option<Vec<(Label, Term)>> {
        let moves = self.printer.grammar.moves(term).ok()?;
        let cost = (1 + self.cost) * (1 + self.printer.grammar.terms.arguments(term).len());
        self.work = self.work.checked_sub(1 + moves.len().saturating_mul(cost))?;
        let labelled = |(action, target)| if let Action::Label(label) = action { Some((label, target)) } else { None };
        Some(moves.into_iter().filter_map(labelled).collect())
    }

    /// Where each visible label leads, after any silent moves.
    fn successors(&mut self, sets: &Sets) -> Option<Vec<(Label, Sets)>> {
        let mut successors: HashMap<Label, Sets> = HashMap::default();
        for (side, set) in sets.iter().enumerate() {
            let mut pending = set.clone();
            let mut seen: HashSet<Term> = set.iter().copied().collect();
            while let Some(term) = pending.pop() {
                for (label, target) in self.moves(term)? {
                    if !self.printer.grammar.is_silent(Action::Label(label)) {
                        successors.entry(label).or_default()[side].push(target);
                    } else if seen.insert(target) {
                        pending.push(target);
                    }
                }
            }
        }
        for set in successors.values_mut().flatten() {
            set.sort_unstable();
            set.dedup();
        }
        let mut successors: Vec<(Label, Sets)> = successors.into_iter().collect();
        successors.sort_unstable_by_key(|successor| successor.0);
        Some(successors)
    }

    fn shortest(&mut self, start: Sets) -> Option<Trace> {
        let mut queue = vec![(start, None)];
        let mut seen = HashSet::default();
        for position in 0.. {
            for (label, sets) in self.successors(&queue.get(position)?.0)? {
                if let Some(side) = only_side(&sets) {
                    let back = std::iter::successors(Some((position, label)), |&(earlier, _)| queue[earlier].1);
                    let mut labels: Vec<Label> = back.map(|(_, label)| label).collect();
                    labels.reverse();
                    return Some(Trace { labels, side });
                }
                if sets[0] != sets[1] && seen.insert(sets.clone()) {
                    queue.push((sets, Some((position, label))));
                }
            }
        }
        None
    }

    fn follow(&mut self, mut sets: Sets, mut labels: Vec<Label>) -> Option<Trace> {
        for position in 0..labels.len() {
            sets = self.successors(&sets)?.into_iter().find(|successor| successor.0 == labels[position])?.1;
            if let Some(side) = only_side(&sets) {
                labels.truncate(position + 1);
                return Some(Trace { labels, side });
            }
        }
        None
    }
}
