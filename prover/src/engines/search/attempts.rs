//! The engine for lemmas. One unification goes on from turn to turn. Where that rests on guesses, short ones with other
//! habits run beside it.

use super::Setting;
use super::game::Scoreboard;
use super::lemmas::{Habits, Outcome, Unification};
use super::oracle::Oracle;
use super::terms::Term;
use super::tuning::{LOCKSTEP_ROUND, share, weight};
use crate::engine::meter::{Meter, Metered};
use crate::engine::{Engine, Turn};

/// What the unifications beside the main one do otherwise, in turn.
const OTHER_HABITS: [Habits; 2] = [Habits { grounds: true, is_lazy: false }, Habits { grounds: false, is_lazy: true }];

pub struct LemmaEngine<'a> {
    setting: Setting<'a>,
    /// For the engine in lockstep, the setting of the ordinary one.
    ordinary: Option<Setting<'a>>,
    may_refute: bool,
    attempts: Option<Attempts<'a>>,
}

struct Attempts<'a> {
    oracle: Oracle<'a>,
    /// The pairs on which unifications have clashed, as far as they are refuted.
    scores: Scoreboard,
    claim: [Term; 2],
    main: Unification,
    /// How often the main unification has failed.
    failures: u32,
}

impl<'a> LemmaEngine<'a> {
    pub(super) fn new(setting: Setting<'a>, may_refute: bool) -> Self {
        Self { setting, ordinary: None, may_refute, attempts: None }
    }

    /// One that answers each silent move by exactly one, for silent steps that pile up symbols.
    pub(super) fn in_lockstep(ordinary: Setting<'a>) -> Self {
        Self {
            setting: Setting::new(ordinary.question, true),
            ordinary: Some(ordinary),
            may_refute: false,
            attempts: None,
        }
    }
}

impl Engine for LemmaEngine<'_> {
    fn name(&self) -> &'static str {
        if self.setting.lockstep { "lockstep lemmas" } else { "lemmas" }
    }

    fn weight(&self) -> u64 {
        match &self.attempts {
            _ if self.setting.lockstep => weight::DOUBTFUL,
            Some(attempts) if attempts.failures > 0 => weight::DOUBTFUL,
            Some(attempts) if attempts.is_for_language() && !attempts.is_deterministic() => weight::DOUBTFUL,
            Some(_) => weight::USUAL,
            None => weight::FIRST,
        }
    }

    fn take_turn(&mut self, meter: &mut Meter) -> Metered<Turn> {
        match self.ordinary.as_ref().map(|ordinary| ordinary.profile.get()) {
            Some(Some(profile)) if profile.is_deterministic || !profile.grows_silently => return Ok(Turn::Resign),
            Some(profile) if profile.is_none() || meter.round() < LOCKSTEP_ROUND => return Ok(Turn::Pass),
            _ => {}
        }
        let steps = meter.left_in_turn();
        let attempts = match &mut self.attempts {
            Some(attempts) => attempts,
            none => {
                let (oracle, claim) = self.setting.prepare(meter)?;
                let main = Unification::new(claim, Habits::default(), 0);
                none.insert(Attempts { oracle, scores: Scoreboard::default(), claim, main, failures: 0 })
            }
        };
        meter.extend_turn();
        let turn = attempts.work(meter, steps)?;
        Ok(match attempts.scores.strategy.win_on(attempts.claim) {
            Some(win) if self.may_refute => Turn::Found(attempts.scores.strategy.proof(win, &attempts.oracle.grammar)),
            Some(_) => Turn::Resign,
            None => turn,
        })
    }
}

impl Attempts<'_> {
    fn is_deterministic(&self) -> bool {
        self.oracle.grammar.profile.is_deterministic
    }

    fn is_for_language(&self) -> bool {
        self.oracle.grammar.is_for_language()
    }

    fn work(&mut self, meter: &mut Meter, steps: u64) -> Metered<Turn> {
        if self.differs(meter, steps / share::COMPARING)? {
            return Ok(Turn::Resign);
        }
        match self.main.work(&mut self.oracle, &mut self.scores, meter, steps)? {
            Outcome::Proved(proof) => return Ok(Turn::Found(proof)),
            // Nothing was guessed, so the languages differ, and only a word can show that.
            Outcome::Failed if self.is_deterministic() && self.is_for_language() => return Ok(Turn::Resign),
            Outcome::Failed => {
                self.failures += 1;
                self.main = Unification::new(self.claim, Habits::default(), self.failures);
            }
            Outcome::Unfinished => {}
        }
        for habits in OTHER_HABITS {
            if self.is_deterministic() || self.scores.strategy.win_on(self.claim).is_some() {
                break;
            }
            let mut other = Unification::new(self.claim, habits, meter.round() / 4);
            let outcome = other.work(&mut self.oracle, &mut self.scores, meter, steps / share::OTHER_HABIT)?;
            if let Outcome::Proved(proof) = outcome {
                return Ok(Turn::Found(proof));
            }
        }
        Ok(Turn::Pass)
    }

    /// Whether the claim's sides are plainly not bisimilar.
    fn differs(&mut self, meter: &mut Meter, steps: u64) -> Metered<bool> {
        let oracle = &mut self.oracle;
        if oracle.distances(self.claim[0], meter)? != oracle.distances(self.claim[1], meter)? {
            return Ok(true);
        }
        Ok(meter.within(steps, |meter| oracle.separation(self.claim, u32::MAX, meter))?.flatten().is_some())
    }
}
