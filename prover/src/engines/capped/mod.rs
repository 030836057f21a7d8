//! Plays the bisimulation game on stacks of a bounded height, which grows until one player wins.
//!
//! This suits Defender's Forcing, where silent steps can push endlessly many stacks and few of them matter. A win for
//! Defender that needs no higher stack is a base of closed terms. A win for Attacker that never looks deeper is a
//! refutation whose patterns are cut at that height.

mod game;
mod space;
mod tuning;
mod write;

use pdacert_certs::statement::Relation;

use self::game::CappedGame;
use self::space::{Aim, CappedSpace};
use self::tuning::{FIRST_ROUND, GREATEST_HEIGHT, LEAST_HEIGHT};
use crate::engine::meter::{Meter, Metered};
use crate::engine::{Engine, Options, Question, Turn};

/// One engine for each verdict, if silent moves can push.
pub fn engines<'a>(question: Question<'a>, options: Options) -> Vec<Box<dyn Engine + 'a>> {
    let pda = question.pda;
    let statement = question.pda.statement;
    let pushes_silently =
        || statement.rules.iter().any(|rule| pda.is_silent(rule.label) && rule.target.stack.len() > 1);
    if statement.relation != Relation::Branching || !pushes_silently() {
        return Vec::new();
    }
    let aims = [Aim::Prove].into_iter().chain((!options.shortest).then_some(Aim::Refute));
    aims.map(|aim| Box::new(Capped { question, aim, height: LEAST_HEIGHT, game: None }) as Box<dyn Engine>).collect()
}

struct Capped<'a> {
    question: Question<'a>,
    aim: Aim,
    height: usize,
    game: Option<CappedGame<'a>>,
}

impl Engine for Capped<'_> {
    fn name(&self) -> &'static str {
        "capped game"
    }

    fn take_turn(&mut self, meter: &mut Meter) -> Metered<Turn> {
        if meter.round() < FIRST_ROUND {
            return Ok(Turn::Pass);
        }
        while self.height <= GREATEST_HEIGHT {
            let game = match &mut self.game {
                Some(game) => game,
                none => none.insert(CappedGame::new(
                    CappedSpace::new(self.question.pda, self.aim, self.height),
                    self.question,
                    meter,
                )?),
            };
            match (self.aim, game.defender_wins(meter)?) {
                (Aim::Prove, true) => return write::tableau(game, meter).map(Turn::Found),
                (Aim::Refute, false) => return write::refutation(game, meter).map(Turn::Found),
                _ => self.game = None,
            }
            self.height += 1;
        }
        Ok(Turn::Resign)
    }
}

#[cfg(test)]
mod tests {
    use pdacert_certs::statement::Verdict;
    use pdacert_check::Checker;

    use super::*;
    use crate::engine::meter::Limit;
    use crate::import::minsky;
    use crate::pda::Pda;
    use crate::settle::{Unknown, take_turns};

    /// The verdict of the checker on what this engine alone finds within so many steps.
    fn settle(model: &str, steps: u64) -> Option<Verdict> {
        let statement = pdacert_certs::parse(model).expect("a model");
        let checker = Checker::new(&statement).expect("a small model");
        let pda = Pda::new(&statement);
        let claim = &statement.claims[0];
        let left = pda.start(&claim.left);
        let right = pda.start(&claim.right);
        let engines = engines(Question { pda: &pda, left: &left, right: &right }, Options::default());
        match take_turns(engines, &checker, claim, &|progress| (progress.steps > steps).then_some(Limit::Time)) {
            Ok(settled) => Some(settled.verdict),
            Err(Unknown::Rejected(why)) => panic!("{why}\n{model}"),
            Err(_) => None,
        }
    }

    #[test]
    fn counter_machines() {
        let up_and_down = "1: c1 := c1 + 1 goto 2\n2: if c1 = 0 goto 3 else c1 := c1 - 1 goto 2\n3:";
        for (last, verdict) in [("halt", Verdict::Inequivalent), ("goto 1", Verdict::Equivalent)] {
            let program = minsky::Program::parse(&format!("{up_and_down} {last}")).expect("a program");
            assert_eq!(settle(&minsky::model(&program, minsky::Question::Recurrence), 1 << 28), Some(verdict));
        }
    }

    #[test]
    fn the_checker_accepts_all_that_is_found_on_random_automata() {
        let mut random = fastrand::Rng::with_seed(5);
        let mut pick = |choices: &[&'static str]| choices[random.usize(..choices.len())];
        let mut verdicts = Vec::new();
        for _ in 0..400 {
            let mut model = format!("empty-stack {}\np Z -tau-> p X Z\n", pick(&["state", "stop", "dead"]));
            let states = ["p", "q"];
            let stacks = ["eps", "X", "Y", "Z", "X Y", "Y Z", "X X"];
            for _ in 0..7 {
                let from = pick(&states);
                let symbol = pick(&["X", "Y", "Z"]);
                let label = pick(&["a", "tau"]);
                model += &format!("{from} {symbol} -{label}-> {} {}\n", pick(&states), pick(&stacks));
            }
            model += &format!("claim c: p {} ? {} {}\n", pick(&stacks), pick(&states), pick(&stacks));
            verdicts.extend(settle(&model, 1 << 17));
        }
        let equivalent = verdicts.iter().filter(|&&verdict| verdict == Verdict::Equivalent).count();
        assert!(equivalent >= 40 && verdicts.len() - equivalent >= 100, "{equivalent} of {}", verdicts.len());
    }
}
