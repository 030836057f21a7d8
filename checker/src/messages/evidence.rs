//! The size of a proof that has been accepted.

use std::fmt::{self, Display, Formatter};

use num_bigint::BigUint;
use pdacert_certs::proof::{Attack, Drift, Partition, Reason, Refutation};

use super::count;
use crate::{Distances, Fact};

/// The size of an accepted proof of format version 1, and what the checker computed about its parts.
#[derive(Clone, Debug)]
pub enum Evidence {
    /// Of a tableau.
    Tableau {
        /// The number of its base pairs.
        pairs: usize,
        /// What each step concludes.
        facts: Vec<Fact>,
    },
    /// Of a partition.
    Partition {
        /// The number of its classes.
        classes: usize,
        /// The number of terms in all classes.
        members: usize,
    },
    /// Of Attacker's strategy.
    Refutation {
        /// The n of the inequivalence, unless Distance or Alike cuts the game short.
        rounds: u32,
        /// The number of refuted pairs.
        pairs: usize,
        /// The position of each pair that Distance refutes, and its distances.
        distances: Vec<(u32, Distances)>,
        /// Whether any pair has the reason Alike.
        uses_alike: bool,
    },
    /// Of a word that just one side accepts.
    Word {
        /// Its length.
        letters: usize,
    },
    /// Of a formula that holds of just one side.
    Formula {
        /// The number of its modalities.
        modalities: usize,
        /// Whether it holds of the claim's left side, or else of the right.
        left: bool,
    },
}

impl Evidence {
    pub(crate) fn of_partition(Partition { classes }: &Partition) -> Self {
        Self::Partition { classes: classes.len(), members: classes.iter().map(Vec::len).sum() }
    }

    pub(crate) fn of_refutation(Refutation { pairs, .. }: &Refutation, distances: Vec<(u32, Distances)>) -> Self {
        let mut rounds: Vec<u32> = Vec::with_capacity(pairs.len());
        for pair in pairs {
            rounds.push(match &pair.reason {
                Reason::Attack(attack) => 1 + citations(attack).map(|pair| rounds[pair as usize]).max().unwrap_or(0),
                Reason::Alike(pair) => rounds[*pair as usize],
                Reason::Distance(_) => 0,
            });
        }
        let uses_alike = pairs.iter().any(|pair| matches!(pair.reason, Reason::Alike(_)));
        Self::Refutation { rounds: rounds.last().copied().unwrap_or(0), pairs: pairs.len(), distances, uses_alike }
    }
}

fn citations(attack: &Attack) -> impl Iterator<Item = u32> {
    let refuted = |drift: &Drift| if let Drift::Refuted(pair) = *drift { Some(pair) } else { None };
    let drifts = attack.reach.iter().flat_map(|member| &member.drifts).filter_map(refuted);
    attack.reach.iter().flat_map(|member| &member.replies).copied().chain(drifts).chain(attack.stay)
}

/// Decimal digits take quadratic time, and would fill the screen.
fn show_distance(distance: &BigUint) -> String {
    const SHOWN_BITS: u64 = 256;
    if distance.bits() <= SHOWN_BITS { distance.to_string() } else { format!("about 2^{}", distance.bits() - 1) }
}

impl Display for Evidence {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Self::Tableau { pairs, facts } => {
                write!(out, "{}, {}", count(*pairs, "base pair"), count(facts.len(), "step"))
            }
            Self::Partition { classes, members } => {
                write!(out, "{} in {}", count(*members, "term"), count(*classes, "class"))
            }
            Self::Refutation { rounds: 0, pairs: 1, distances, .. } => {
                let last = distances.last().into_iter().flat_map(|(_, distances)| distances);
                let shown: Vec<String> = last.map(|side| side.as_ref().map_or("∞".into(), show_distance)).collect();
                write!(out, "distances {}", shown.join(" and "))
            }
            Self::Refutation { rounds, pairs, distances, uses_alike } => {
                let ending = if distances.is_empty() { "" } else { " and then a difference in distance" };
                let rounds = match (uses_alike, distances.is_empty()) {
                    (false, true) => format!("n = {rounds}"),
                    (false, false) => count(*rounds as usize, "round"),
                    (true, _) => format!("{} between bisimilar terms", count(*rounds as usize, "round")),
                };
                write!(out, "{rounds}{ending}, {}", count(*pairs, "refuted pair"))
            }
            Self::Formula { modalities, .. } => write!(out, "a formula of {}", count(*modalities, "modal operator")),
            Self::Word { letters } => write!(out, "a word of {}", count(*letters, "letter")),
        }
    }
}
