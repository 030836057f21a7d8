//! Gathers the refuted pairs that a claim rests on.

use std::collections::BTreeSet;

use pdacert_certs::proof::{Attack, Drift, Reason, RefutedPair, TermRef};

/// Writes the pair `last`, and all that it rests on, in ascending order and with their citations renumbered.
///
/// The caller numbers its pairs so that each cites only lower ones. `write` is called once for each that is needed.
pub(crate) fn gather<E>(
    last: u32,
    mut write: impl FnMut(u32) -> Result<RefutedPair, E>,
) -> Result<Vec<RefutedPair>, E> {
    let mut wanted = BTreeSet::from([last]);
    let mut numbers = Vec::new();
    let mut pairs = Vec::new();
    while let Some(number) = wanted.pop_last() {
        let mut pair = write(number)?;
        wanted.extend(cited_pairs(&mut pair).map(|cited| *cited));
        debug_assert!(wanted.last() < Some(&number), "a pair cites a later one");
        numbers.push(number);
        pairs.push(pair);
    }
    numbers.reverse();
    pairs.reverse();
    for cited in pairs.iter_mut().flat_map(cited_pairs) {
        *cited = numbers.partition_point(|number| number < cited) as u32;
    }
    Ok(pairs)
}

/// The earlier pairs that a pair cites, whatever its reason.
fn cited_pairs(pair: &mut RefutedPair) -> impl Iterator<Item = &mut u32> {
    let (attack, alike) = match &mut pair.reason {
        Reason::Attack(attack) => (Some(attack), None),
        Reason::Alike(cited) => (None, Some(cited)),
        Reason::Distance(_) => (None, None),
    };
    attack.into_iter().flat_map(citations).chain(alike)
}

/// The earlier pairs that an attack cites.
pub fn citations(attack: &mut Attack) -> impl Iterator<Item = &mut u32> {
    attack.stay.iter_mut().chain(attack.reach.iter_mut().flat_map(|member| {
        let drifts = member.drifts.iter_mut().filter_map(|drift| match drift {
            Drift::Refuted(pair) => Some(pair),
            Drift::Within(_) => None,
        });
        member.replies.iter_mut().chain(drifts)
    }))
}

/// The sides of a pair, and the patterns of its attack.
pub fn named_terms(pair: &mut RefutedPair) -> impl Iterator<Item = &mut TermRef> {
    let reach = if let Reason::Attack(attack) = &mut pair.reason { &mut attack.reach[..] } else { &mut [] };
    [&mut pair.left, &mut pair.right].into_iter().chain(reach.iter_mut().map(|member| &mut member.pattern))
}
