//! Numbers of moves, which have no upper bound but mostly fit in a word.

use std::ops::Add;
use std::rc::Rc;

use num_bigint::BigUint;

/// A natural number.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Length {
    Small(u64),
    /// Above every `u64`, so that the derived order is right.
    Big(Rc<BigUint>),
}

impl Length {
    pub const ZERO: Self = Self::Small(0);
    pub const ONE: Self = Self::Small(1);

    pub fn big(&self) -> BigUint {
        match self {
            Self::Small(small) => BigUint::from(*small),
            Self::Big(big) => BigUint::clone(big),
        }
    }

    /// None if the other is greater.
    pub fn minus(&self, other: &Self) -> Option<Self> {
        match (self, other) {
            (Self::Small(a), Self::Small(b)) => a.checked_sub(*b).map(Self::Small),
            _ => (self >= other).then(|| Self::from(self.big() - other.big())),
        }
    }

    /// A positive number as `digit + 2 * half`, where the digit is 1 or 2.
    pub fn digit_and_half(&self) -> (usize, Self) {
        let less = self.big() - 1_u8;
        (1 + usize::from(less.bit(0)), Self::from(less >> 1))
    }

    /// What one sum costs, in the meter's steps.
    pub fn steps(&self) -> usize {
        match self {
            Self::Small(_) => 1,
            Self::Big(big) => 4 + big.bits() as usize / 512,
        }
    }
}

impl From<BigUint> for Length {
    fn from(big: BigUint) -> Self {
        u64::try_from(&big).map_or_else(|_| Self::Big(Rc::new(big)), Self::Small)
    }
}

impl Add for &Length {
    type Output = Length;

    fn add(self, other: Self) -> Length {
        match (self, other) {
            (Length::Small(a), Length::Small(b)) if a.checked_add(*b).is_some() => Length::Small(a + b),
            _ => Length::from(self.big() + other.big()),
        }
    }
}
