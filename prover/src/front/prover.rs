//! Settles the claims of a statement, one after another, on the calling thread.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::fmt::{self, Debug, Formatter};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use pdacert_certs::statement::{Claim, Verdict};
use pdacert_certs::{AnyProof, Statement, file};
use pdacert_check::{Checker, Limits, Stop};

use super::Error;
use crate::engine::meter::{Limit, Meter};
use crate::engine::{Knowledge, Options};
use crate::pda::Pda;
use crate::settle::{self, Found, Unknown};

/// As on the command line. Many claims are undecidable, so a search without a limit may never end.
const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(60);

/// The options of a search for proofs. It uses one thread, installs nothing, and does not limit the memory.
#[derive(Clone)]
pub struct Prover {
    time_limit: Duration,
    options: Options,
    stop: Stop,
}

impl Default for Prover {
    fn default() -> Self {
        Self { time_limit: DEFAULT_TIME_LIMIT, options: Options::default(), stop: Arc::new(|| false) }
    }
}

impl Debug for Prover {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        out.debug_struct("Prover").field("time_limit", &self.time_limit).finish_non_exhaustive()
    }
}

impl Prover {
    /// A prover that gives each claim a minute.
    pub fn new() -> Self {
        Self::default()
    }

    /// The time for each claim, checking included. [`Duration::MAX`] is no limit.
    pub fn with_time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit, ..self }
    }

    /// Whether to refute in the fewest rounds, or by a shortest word.
    pub fn with_shortest(self, shortest: bool) -> Self {
        Self { options: Options { shortest }, ..self }
    }

    /// The work asks `stop` about once a millisecond. Once it says yes, the claims that are left stay unknown.
    pub fn with_stop(self, stop: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self { stop: Arc::new(stop), ..self }
    }

    /// Tries each claim. A verdict is given only for a proof that the checker has accepted.
    pub fn prove(&self, statement: &Statement) -> Result<Findings, Error> {
        statement.validate()?;
        let clock = Arc::new(Clock::new(self));
        let stop = Arc::clone(&clock);
        let checker = match Checker::stoppable(statement, Limits::default(), Arc::new(move || stop.limit().is_some())) {
            Ok(checker) => Ok(checker),
            Err(rejection) => Err(clock.limit().filter(|_| rejection.fault.is_limit()).ok_or(rejection)?),
        };
        let pda = OnceCell::new();
        let compile = || pda.get_or_init(|| Pda::new(statement));
        let settle = |claim: &Claim| {
            let watch = |_| clock.limit();
            let mut meter = Meter::new(&watch);
            let result = match (&checker, clock.limit()) {
                (&Err(limit), _) | (_, Some(limit)) => Err(Unknown::Limit(limit)),
                (Ok(checker), None) => {
                    let judge = |proof: &AnyProof| Ok(checker.check_any(claim, proof)?.verdict());
                    let found = settle::search(statement, &compile, claim, self.options, &judge, &mut meter);
                    // A check that the clock ends looks like a rejection.
                    let found = found.map_err(|unknown| clock.limit().map_or(unknown, Unknown::Limit));
                    found.map(|found| settle::shortened(found, checker, claim, &judge))
                }
            };
            clock.restart();
            (claim.name.clone(), Finding { result, knowledge: meter.knowledge() })
        };
        Ok(Findings { claims: statement.claims.iter().map(settle).collect(), canonical_text: statement.to_string() })
    }
}

/// The limits of the claim that is being worked on. The checker outlives each claim, so it shares this.
struct Clock {
    began: Mutex<Instant>,
    time_limit: Duration,
    stop: Stop,
}

impl Clock {
    fn new(prover: &Prover) -> Self {
        Self { began: Instant::now().into(), time_limit: prover.time_limit, stop: Arc::clone(&prover.stop) }
    }

    fn began(&self) -> MutexGuard<'_, Instant> {
        self.began.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn restart(&self) {
        *self.began() = Instant::now();
    }

    fn limit(&self) -> Option<Limit> {
        if (self.stop)() {
            return Some(Limit::Interrupt);
        }
        (self.began().elapsed() >= self.time_limit).then_some(Limit::Time)
    }
}

/// What a [`Prover`] has found about a statement.
#[derive(Clone, Debug)]
pub struct Findings {
    canonical_text: String,
    claims: BTreeMap<String, Finding>,
}

impl Findings {
    /// The finding on the claim with this name.
    pub fn claim(&self, name: &str) -> Option<&Finding> {
        self.claims.get(name)
    }

    /// Each claim's name and finding, by name.
    pub fn claims(&self) -> impl Iterator<Item = (&str, &Finding)> {
        self.claims.iter().map(|(name, finding)| (name.as_str(), finding))
    }

    /// The bytes of a certificate with the statement and all proofs that were found.
    pub fn certificate(&self) -> Vec<u8> {
        let proofs = self.claims().filter_map(|(name, finding)| Some((name, finding.proof()?)));
        file::encode_any(&self.canonical_text, &proofs.collect::<Vec<_>>())
    }
}

/// What a [`Prover`] has found about one claim.
#[derive(Clone, Debug)]
pub struct Finding {
    result: Result<Found<Verdict>, Unknown>,
    knowledge: Knowledge,
}

impl Finding {
    /// The verdict, or why there is none.
    pub fn verdict(&self) -> Result<Verdict, &Unknown> {
        self.result.as_ref().map(|found| found.judgement)
    }

    /// The proof of the verdict. That of a difference between languages is a word.
    pub fn proof(&self) -> Option<&AnyProof> {
        self.result.as_ref().ok().map(|found| &found.proof)
    }

    /// What the search has learnt on its way. None of it is certified.
    pub fn knowledge(&self) -> Knowledge {
        self.knowledge
    }
}
