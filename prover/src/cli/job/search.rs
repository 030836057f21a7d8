//! One attempt at one claim.

use pdacert_certs::AnyProof;
use pdacert_certs::statement::Claim;

use super::evidence::word_of;
use super::{Drafts, Evidence, Job, Obstacle, Proved};
use crate::cli::supervisor::{Post, Searched};
use crate::cli::tuning::SHORTENING_STEPS;
use crate::cli::{output, parallel};
use crate::engine::Options;
use crate::engine::meter::Meter;
use crate::settle::{self, Found, Refusal, Unknown};

impl Job {
    pub fn attempt(&self, claim: &Claim, post: &Post, is_first: bool) -> Searched<Result<Proved, Obstacle>> {
        let without_search = |result| Searched { result, gave_way: None };
        if let Some(kept) = self.up_to_date(claim) {
            return without_search(Ok(kept));
        }
        // A flat statement needs nothing compiled before its search, and passes none of the checker's limits.
        if !crate::engines::finite::is_flat(self.order().statement()) {
            self.pda();
            if let Err(rejection) = self.checker() {
                return without_search(Err(Obstacle::Statement(rejection)));
            }
        }
        let searched = post.search(is_first, |meter| self.search(claim, meter).map_err(Obstacle::Search));
        searched.unwrap_or_else(|limit| without_search(Err(Obstacle::Search(Unknown::Limit(limit)))))
    }

    fn search(&self, claim: &Claim, meter: &mut Meter) -> Result<Proved, Unknown> {
        let order = self.order();
        let proved = self.settle(claim, order.options, meter)?;
        if !order.shortens_words || proved.evidence.is_shortest || word_of(&proved.proof).is_none() {
            return Ok(proved);
        }
        // A search for a shortest word alone could miss a difference that the other searches find at once.
        let shortest = meter.for_steps(SHORTENING_STEPS, |meter| self.settle(claim, Options { shortest: true }, meter));
        Ok(shortest.unwrap_or(proved))
    }

    fn settle(&self, claim: &Claim, options: Options, meter: &mut Meter) -> Result<Proved, Unknown> {
        let judge = |proof: &AnyProof| self.judge(claim, proof);
        let mut found = settle::search(self.order().statement(), &|| self.pda(), claim, options, &judge, meter)?;
        if let Ok(checker) = self.checker() {
            found = settle::shortened(found, checker, claim, &judge);
        }
        let Found { proof, judgement: (evidence, drafts), engine } = found;
        let has_length = evidence.in_json["n"].is_number() || word_of(&proof).is_some();
        let evidence = Evidence { engine: Some(engine), is_shortest: options.shortest && has_length, ..evidence };
        Ok(Proved { proof, evidence, drafts })
    }

    /// If the proof would complete a large certificate, the files are drafted while it is checked.
    fn judge(&self, claim: &Claim, proof: &AnyProof) -> Result<(Evidence, Option<Drafts>), Refusal> {
        let order = self.order();
        if !order.is_large() || order.statement().claims.len() > 1 || output::is_stream(&order.subject.certificate) {
            return Ok((self.verify(claim, proof)?, None));
        }
        let draft = || self.draft(&[(&claim.name, proof)], 0);
        let (evidence, drafts) = parallel::join(&self.machine, || self.verify(claim, proof), draft);
        // A failure to write will come again when the files are saved, and is reported then.
        Ok((evidence?, drafts.ok()))
    }
}
