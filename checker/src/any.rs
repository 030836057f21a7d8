//! What the checker says of a proof of any format version.

use std::fmt::{self, Display, Formatter};

use pdacert_certs::AnyProof;
use pdacert_certs::file::LATEST_VERSION;
use pdacert_certs::statement::{Claim, Verdict};

use crate::{Checker, Fault, Place, Rejection, Verified, inclusion};

/// An accepted proof of any kind, with what the checker computed on the way.
#[non_exhaustive]
pub enum AnyVerified<'a> {
    /// A proof that format version 1 can hold.
    Version1(Verified<'a>),
    /// A proof by inclusion of languages.
    Inclusion(inclusion::Verified<'a>),
}

/// Why a proof of any kind is not accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AnyRejection {
    /// Of the statement, or of a proof that format version 1 can hold.
    Version1(Rejection),
    /// Of a proof by inclusion of languages.
    Inclusion(inclusion::Rejection),
}

impl Checker<'_> {
    /// Checks a proof, of any kind, of one of the statement's claims. What the claim expects plays no part.
    pub fn check_any(&self, claim: &Claim, proof: &AnyProof) -> Result<AnyVerified<'_>, AnyRejection> {
        match proof {
            AnyProof::Version1(proof) => Ok(AnyVerified::Version1(self.check(claim, proof)?)),
            AnyProof::Inclusion(proof) => {
                self.check_inclusion(claim, proof).map(AnyVerified::Inclusion).map_err(AnyRejection::Inclusion)
            }
            // Only a later pdacert-certs can give another kind.
            _ => {
                let fault = Fault::Missing("rule in this checker for a proof of format version", LATEST_VERSION);
                Err(Rejection { place: Place::Conclusion, fault }.into())
            }
        }
    }
}

impl AnyVerified<'_> {
    /// What the proof shows.
    pub fn verdict(&self) -> Verdict {
        match self {
            Self::Version1(verified) => verified.verdict,
            Self::Inclusion(_) => Verdict::Equivalent,
        }
    }
}

impl AnyRejection {
    /// The name that spec.md gives in brackets to the side condition that is broken.
    pub fn fault_name(&self) -> String {
        match self {
            Self::Version1(rejection) => rejection.fault.name().to_owned(),
            Self::Inclusion(rejection) => match rejection.fault {
                inclusion::Fault::Common(fault) => fault.name().to_owned(),
                fault => format!("{fault:?}"),
            },
        }
    }

    /// Whether a limit or a request to stop ended the check, which says nothing against the proof.
    pub fn is_limit(&self) -> bool {
        match self {
            Self::Version1(rejection) => rejection.fault.is_limit(),
            Self::Inclusion(rejection) => rejection.is_limit(),
        }
    }
}

impl From<Rejection> for AnyRejection {
    fn from(rejection: Rejection) -> Self {
        Self::Version1(rejection)
    }
}

impl Display for AnyRejection {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Self::Version1(rejection) => rejection.fmt(out),
            Self::Inclusion(rejection) => write!(out, "{rejection} [{}]", self.fault_name()),
        }
    }
}

impl std::error::Error for AnyRejection {}
