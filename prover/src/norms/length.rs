//! Numbers of moves, which have no upper bound but mostly fit in a word.

use std::ops::Add;
use std::rc::Rc;

use num_bigint::BigUint;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Length {
    Small(u64),
    /// Above every `u64`, so that the derived order is right.
    Big(Rc<BigUint>),
}

impl Length {
    pub const ZERO: Self = Self::Small(0);

    fn big(&self) -> BigUint {
        match self {
            Self::Small(small) => BigUint::from(*small),
            Self::Big(big) => BigUint::clone(big),
        }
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
