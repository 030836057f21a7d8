//! The one way in which a check fails.

use pdacert_certs::Malformed;

use crate::{Fault, Place, Rejection};

pub(crate) type Checked<T> = Result<T, Fault>;

pub(crate) fn require(condition: bool, fault: Fault) -> Checked<()> {
    if condition { Ok(()) } else { Err(fault) }
}

/// Follows a citation. While a list is being checked it holds only earlier items, so nothing cites itself.
pub(crate) fn cite<'a, T>(items: &'a [T], position: u32, what: &'static str) -> Checked<&'a T> {
    items.get(position as usize).ok_or(Fault::Missing(what, position))
}

/// The fault of a statement or a claim that a program has built wrongly.
pub(crate) fn malformed(why: Malformed) -> Fault {
    Fault::Missing(why.what(), why.number())
}

/// Says where a fault was found.
pub(crate) trait At<T> {
    fn at(self, place: Place) -> Result<T, Rejection>;
}

impl<T> At<T> for Checked<T> {
    fn at(self, place: Place) -> Result<T, Rejection> {
        self.map_err(|fault| Rejection { place, fault })
    }
}
