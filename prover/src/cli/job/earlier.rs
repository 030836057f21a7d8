//! The proofs of an earlier run, which count only where the checker accepts them for today's statement.

use std::collections::BTreeMap;

use pdacert_certs::AnyProof;
use pdacert_certs::statement::{Claim, Verdict};
use pdacert_check::cli::read_any_certificate;

use super::{Job, Proved};
use crate::cli::supervisor::preparing;

pub(super) struct Earlier {
    proofs: BTreeMap<String, AnyProof>,
    same_statement: bool,
}

impl Job {
    fn read_earlier(&self) -> Option<Earlier> {
        let order = self.order();
        let path = Some(&order.subject.certificate).filter(|path| path.is_file())?;
        let certificate = read_any_certificate(path).ok()?;
        Some(Earlier { same_statement: certificate.statement == *order.statement(), proofs: certificate.proofs })
    }

    fn earlier(&self) -> Option<&Earlier> {
        preparing(|| self.earlier.get_or_init(|| self.read_earlier())).as_ref()
    }

    /// The earlier proof of the claim, if it still holds.
    pub fn kept(&self, claim: &Claim) -> Option<Proved> {
        let proof = self.earlier()?.proofs.get(&claim.name)?;
        Some(Proved { evidence: self.verify(claim, proof).ok()?, proof: proof.clone(), drafts: None })
    }

    /// The earlier proof, if it is all that the order asks for.
    pub(super) fn up_to_date(&self, claim: &Claim) -> Option<Proved> {
        let order = self.order();
        if !order.updates || !self.earlier()?.same_statement {
            return None;
        }
        self.kept(claim).filter(|kept| !order.options.shortest || kept.evidence.verdict == Verdict::Equivalent)
    }

    /// Adds the valid proofs of other claims that the file has by now, and counts those that hold no longer.
    pub(super) fn add_earlier_proofs(&self, proofs: &mut BTreeMap<String, AnyProof>) -> usize {
        let statement = self.order().statement();
        if proofs.len() == statement.claims.len() {
            return 0;
        }
        // Another run may have added to the file during the search.
        let Some(earlier) = self.read_earlier() else { return 0 };
        let mut dropped = 0;
        for (name, proof) in earlier.proofs {
            let Some(claim) = statement.claim(&name).filter(|_| !proofs.contains_key(&name)) else { continue };
            if self.checker().is_ok_and(|checker| checker.check_any(claim, &proof).is_ok()) {
                proofs.insert(name, proof);
            } else {
                dropped += 1;
            }
        }
        dropped
    }
}
