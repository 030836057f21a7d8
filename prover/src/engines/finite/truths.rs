//! The ranks of which each modality holds, and the search for a modality that parts two of them.

use std::ops::Index;

use fixedbitset::FixedBitSet;

use super::paths::Rank;

const BATCH: usize = 64;

#[derive(Default)]
pub struct Truths {
    /// By modality.
    sets: Vec<FixedBitSet>,
    /// One for each full batch of modalities. Reading one bit of every set would miss the cache each time.
    summaries: Vec<Summary>,
}

/// The ranks of which some modality of a batch holds, and those of which all do.
struct Summary {
    some: FixedBitSet,
    all: FixedBitSet,
}

impl Summary {
    fn of(batch: &[FixedBitSet]) -> Self {
        let mut some = batch[0].clone();
        let mut all = batch[0].clone();
        for set in batch {
            some.union_with(set);
            all.intersect_with(set);
        }
        Self { some, all }
    }

    fn may_part(&self, s: usize, t: usize) -> bool {
        (self.some[s] || self.some[t]) && !(self.all[s] && self.all[t])
    }
}

impl Index<usize> for Truths {
    type Output = FixedBitSet;

    fn index(&self, modality: usize) -> &FixedBitSet {
        &self.sets[modality]
    }
}

impl Truths {
    pub fn count(&self) -> usize {
        self.sets.len()
    }

    pub fn push(&mut self, set: FixedBitSet) {
        self.sets.push(set);
        if self.count().is_multiple_of(BATCH) {
            self.summaries.push(Summary::of(&self.sets[self.count() - BATCH..]));
        }
    }

    /// The first modality from this one on that holds of just one of the two.
    pub fn parting(&self, pair: [Rank; 2], first: usize) -> Option<usize> {
        let [s, t] = pair.map(|rank| rank as usize);
        (first / BATCH..self.count().div_ceil(BATCH))
            .filter(|&batch| self.summaries.get(batch).is_none_or(|summary| summary.may_part(s, t)))
            .flat_map(|batch| first.max(batch * BATCH)..self.count().min((batch + 1) * BATCH))
            .find(|&at| self.sets[at][s] != self.sets[at][t])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn skipping_batches_finds_what_reading_every_set_finds() {
        const RANKS: usize = 12;
        let rng = &mut fastrand::Rng::with_seed(1);
        let mut truths = Truths::default();
        let mut set = FixedBitSet::with_capacity(RANKS);
        for count in 1..=5 * BATCH {
            // Rare changes leave many batches that can be skipped.
            if rng.u32(..16) == 0 {
                set.toggle(rng.usize(..RANKS));
            }
            truths.push(set.clone());
            for _ in 0..20 {
                let s = rng.usize(..RANKS);
                let t = rng.usize(..RANKS);
                let first = rng.usize(..=count);
                let expected = (first..count).find(|&at| truths[at][s] != truths[at][t]);
                assert_eq!(truths.parting([s as Rank, t as Rank], first), expected, "{s} and {t}, from {first}");
            }
        }
    }
}
