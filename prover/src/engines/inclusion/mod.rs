//! Proves that two automata accept the same words, by including each in the other. They need not be deterministic.
//!
//! `antichains` decides finite automata. Any others become one `grammar`, on which `search` looks for a cyclic proof;
//! `write` turns that into a proof about the automata. docs/languages.md describes the method.

mod antichains;
mod draft;
mod grammar;
mod moves;
mod search;
#[cfg(test)]
mod tests;
mod tuning;
mod write;

use pdacert_certs::statement::Relation;

use self::antichains::Antichains;
use self::grammar::triples::Translation;
use self::search::InclusionSearch;
use self::tuning::{FIRST_ROUND, FIRST_ROUND_IF_DETERMINISTIC, TRANSLATION_STEPS, WEIGHT};
use crate::engine::meter::{Meter, Metered};
use crate::engine::{Engine, Options, Question, Turn};

/// The engine for finite automata, and the one for all others. None unless the claim is about languages.
pub(crate) fn engines<'a>(question: Question<'a>, _: Options) -> Vec<Box<dyn Engine + 'a>> {
    if question.pda.statement.relation != Relation::Language {
        return Vec::new();
    }
    let share = match moves::is_deterministic(question.pda) {
        true => Share { first_round: FIRST_ROUND_IF_DETERMINISTIC, weight: 1 },
        false => Share { first_round: FIRST_ROUND, weight: WEIGHT },
    };
    // The reduction to bisimilarity gives each state a move for each letter, so even deterministic ones need antichains.
    let antichains = Antichains::new(question, Share { first_round: FIRST_ROUND, ..share });
    vec![Box::new(antichains), Box::new(Grammars { question, share, work: None })]
}

/// When an engine begins, and how long its turns are.
#[derive(Clone, Copy)]
struct Share {
    first_round: u32,
    weight: u64,
}

struct Grammars<'a> {
    question: Question<'a>,
    share: Share,
    work: Option<(Translation, InclusionSearch)>,
}

fn translate(question: Question, meter: &mut Meter) -> Metered<(Translation, InclusionSearch)> {
    let (mut translation, mut grammar) = Translation::new(question, meter)?;
    let [left, right] = translation.sides.map(|side| translation.start(&mut grammar, side, meter));
    let search = InclusionSearch::new(grammar, [left?, right?], meter)?;
    Ok((translation, search))
}

impl Engine for Grammars<'_> {
    fn name(&self) -> &'static str {
        "inclusion"
    }

    fn weight(&self) -> u64 {
        self.share.weight
    }

    fn take_turn(&mut self, meter: &mut Meter) -> Metered<Turn> {
        if meter.round() < self.share.first_round {
            return Ok(Turn::Pass);
        }
        let (_, search) = match &mut self.work {
            Some(work) => work,
            None => {
                let steps = meter.left_in_turn().min(TRANSLATION_STEPS);
                match meter.within(steps, |meter| translate(self.question, meter))? {
                    Some(work) => self.work.insert(work),
                    None if steps < TRANSLATION_STEPS => return Ok(Turn::Pass),
                    None => return Ok(Turn::Resign),
                }
            }
        };
        let is_proved = search.run(meter)?;
        let Some((translation, search)) = self.work.take().filter(|_| is_proved) else { return Ok(Turn::Resign) };
        meter.extend_turn();
        let proof = write::write(translation, search.goals, &search.roots, meter)?;
        Ok(meter.hand_in(proof))
    }
}
