//! What a refuted pair refers to, for the engines that prune and renumber a refutation.

use pdacert_certs::proof::{Attack, Drift, Reason, RefutedPair, TermRef};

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
