//! What a search knows of a claim that it has not settled. None of it is certified.

use pdacert_certs::proof::Side;

/// One thing that an engine has found out on its way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Learnt {
    /// Each word of at most this many letters is accepted by both sides or by neither.
    SameWordsUpTo(u64),
    /// A search that left nothing out found no word that just one side accepts.
    NoWordDiffers,
    /// Attacker cannot win the bisimulation game within this many rounds.
    AlikeForRounds(u64),
    /// Every word of this side is a word of the other.
    Included(Side),
    /// Every engine that could prove the sides equivalent has given up. More time can only find a difference.
    NoProofInSight,
}

/// The strongest of each kind of [`Learnt`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Knowledge {
    same_words_up_to: Option<u64>,
    no_word_differs: bool,
    alike_for_rounds: Option<u64>,
    left_included: bool,
    right_included: bool,
    no_proof_in_sight: bool,
}

impl Knowledge {
    pub(crate) fn add(&mut self, learnt: Learnt) {
        match learnt {
            Learnt::SameWordsUpTo(length) => self.same_words_up_to = self.same_words_up_to.max(Some(length)),
            Learnt::NoWordDiffers => self.no_word_differs = true,
            Learnt::AlikeForRounds(rounds) => self.alike_for_rounds = self.alike_for_rounds.max(Some(rounds)),
            Learnt::Included(Side::Left) => self.left_included = true,
            Learnt::Included(Side::Right) => self.right_included = true,
            Learnt::NoProofInSight => self.no_proof_in_sight = true,
        }
    }

    /// The facts that say something, and that no other of them implies.
    pub fn facts(self) -> impl Iterator<Item = Learnt> {
        let words = if self.no_word_differs {
            Some(Learnt::NoWordDiffers)
        } else {
            self.same_words_up_to.map(Learnt::SameWordsUpTo)
        };
        let rounds = self.alike_for_rounds.filter(|&rounds| rounds > 0).map(Learnt::AlikeForRounds);
        let left = self.left_included.then_some(Learnt::Included(Side::Left));
        let right = self.right_included.then_some(Learnt::Included(Side::Right));
        [words, rounds, left, right, self.no_proof_in_sight.then_some(Learnt::NoProofInSight)].into_iter().flatten()
    }
}
