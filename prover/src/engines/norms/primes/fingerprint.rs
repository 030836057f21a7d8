//! Polynomial hashes of words that are too long to compare. A collision can lose a proof, but never forge one.

use std::ops::Mul;

/// A safe prime that is near no power of two, since lengths such as `2^61 - 2` are just what people try.
pub const MODULUS: u128 = 3_955_046_125_492_947_383;

/// The product of two is the fingerprint of one word after the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fingerprint {
    content: u64,
    /// A fixed number to the power of the word's norm.
    shift: u64,
}

impl Fingerprint {
    pub const EMPTY: Self = Self { content: 0, shift: 1 };
    /// Products of this tell words apart by their norms alone.
    pub const MOVE: Self = Self { content: 0, shift: 1_618_033_988_749_894_848 };

    /// A word of the same norm that is unlike all others.
    pub fn named(self, name: u32) -> Self {
        Self { content: scramble(u64::from(name)) % MODULUS as u64, ..self }
    }
}

impl Mul for Fingerprint {
    type Output = Self;

    fn mul(self, next: Self) -> Self {
        let shifted =
            |number: u64, plus: u64| (u128::from(self.shift) * u128::from(number) + u128::from(plus)) % MODULUS;
        Self { content: shifted(next.content, self.content) as u64, shift: shifted(next.shift, 0) as u64 }
    }
}

/// A random number that is the same on every run and machine.
pub fn scramble(seed: u64) -> u64 {
    fastrand::Rng::with_seed(seed).u64(..)
}
