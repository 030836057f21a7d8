//! Lays out the goals as rows. A goal that is cited once stands where it is cited; any other gets a name.

use foldhash::HashSet;
use pdacert_certs::inclusion::{GoalRef, Inclusion, Rule, Widening};
use pdacert_check::Fault;

use super::reasons::{Reason, Reasons};
use crate::explain::document::{Numbering, Room, Row, Section};
use crate::explain::phrase::{Mark, Phrase, Span, phrase};
use crate::explain::tuning::DEEPEST_INCLUSION;

/// A section, and the named goals that belong in it.
struct Part {
    stem: char,
    named: Numbering<GoalRef>,
    listed: usize,
    section: Section,
}

pub struct Listing<'r, 'p, 'a> {
    reasons: &'r mut Reasons<'p, 'a>,
    /// For each goal, how often the proof cites it.
    citations: Vec<usize>,
    /// The argument itself, and the goals that only tie the model's symbols to those that the proof adds.
    parts: [Part; 2],
    /// The part that is being written.
    current: usize,
}

impl<'r, 'p, 'a> Listing<'r, 'p, 'a> {
    pub fn new(reasons: &'r mut Reasons<'p, 'a>, proof: &Inclusion, room: Room) -> Self {
        let part = |stem, section| Part { stem, named: Numbering::default(), listed: 0, section };
        let parts = [
            part('I', Section::graph("Inclusions", room)),
            part('J', Section::list("Inclusions that tie the added symbols to the model", room)),
        ];
        Self { reasons, citations: citations(proof), parts, current: 0 }
    }

    /// Names a goal that the conclusion cites.
    pub fn start_from(&mut self, goal: GoalRef) -> Mark {
        Mark::at(self.parts[0].stem, self.parts[0].named.number(goal))
    }

    /// Lists each named goal, and so all that they rest on.
    pub fn finish(mut self) -> Result<[Section; 2], Fault> {
        while let Some(current) = self.parts.iter().position(|part| part.listed < part.named.len()) {
            self.current = current;
            let part = &mut self.parts[current];
            let (mark, goal) = (Mark::at(part.stem, part.listed), part.named.keys()[part.listed]);
            let waiting = part.named.len() - part.listed;
            part.listed += 1;
            if !part.section.is_cut && part.section.has_room_for(0, waiting, "named inclusion") {
                let text = self.reasons.statement(goal);
                self.list(goal, Row::root(mark, text), "")?;
            }
        }
        Ok(self.parts.map(|part| part.section))
    }

    fn section(&mut self) -> &mut Section {
        &mut self.parts[self.current].section
    }

    /// Adds the goal's row with its rule, and under it what the goal rests on.
    fn list(&mut self, goal: GoalRef, row: Row, remark: &'static str) -> Result<(), Fault> {
        let depth = row.depth + 1;
        let (rule, grounds) = self.reasons.of(goal)?;
        self.section().rows.push(Row { reason: phrase![rule, remark], ..row });
        let count = grounds.len();
        for (position, ground) in grounds.into_iter().enumerate() {
            if self.section().is_cut || !self.section().has_room_for(depth, count - position, "premise") {
                break;
            }
            self.list_ground(ground, depth)?;
        }
        Ok(())
    }

    fn list_ground(&mut self, ground: Reason, depth: usize) -> Result<(), Fault> {
        let row = Row { lead: ground.lead, ..Row::plain(depth, ground.text) };
        let reason = match ground.goal {
            None => Phrase::from(ground.remark),
            Some(goal) if self.reasons.is_immediate(goal) => "by silent moves on the right".into(),
            Some(goal) if self.stands_in_place(goal, depth) => {
                self.reasons.forms.printer.scope = ground.scope;
                return self.list(goal, row, ground.remark);
            }
            Some(goal) => {
                let number = self.part_of(goal);
                let part = &mut self.parts[number];
                phrase!["by ", Span::Link(Mark::at(part.stem, part.named.number(goal))), ground.remark]
            }
        };
        self.section().rows.push(Row { reason, ..row });
        Ok(())
    }

    fn part_of(&self, goal: GoalRef) -> usize {
        usize::from(!self.parts[0].named.contains(goal) && self.reasons.is_bookkeeping(goal))
    }

    fn stands_in_place(&self, goal: GoalRef, depth: usize) -> bool {
        self.citations[goal as usize] == 1 && depth < DEEPEST_INCLUSION && self.part_of(goal) == self.current
    }
}

/// The cases of one Compose share their rows, so a goal that several of them cite counts once.
fn citations(proof: &Inclusion) -> Vec<usize> {
    let mut cited: Vec<GoalRef> = [proof.forward, proof.backward].into_iter().flatten().collect();
    for goal in &proof.goals {
        let lemma = |widening: &Widening| if let Widening::Lemma(lemma) = widening { Some(*lemma) } else { None };
        cited.extend(goal.widenings.iter().filter_map(lemma));
        match &goal.rule {
            Rule::Weaken(premise) => cited.extend(premise),
            Rule::Match(premises) => cited.extend(premises.iter().flatten()),
            Rule::Compose { outer, cases, .. } => {
                cited.push(*outer);
                cited.extend(cases.iter().flat_map(|case| &case.inner).flatten().collect::<HashSet<_>>());
            }
            _ => unreachable!("the checker has accepted the rule"),
        }
    }
    let mut counts = vec![0; proof.goals.len()];
    cited.into_iter().for_each(|goal| counts[goal as usize] += 1);
    counts
}
