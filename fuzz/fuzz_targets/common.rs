//! What keeps each run short.

use pdacert_check::Limits;

pub const SMALL: Limits = Limits { work: 1 << 16, cells: 1 << 15 };

/// Whether the text may hold a number that is within the limits and yet slow to expand.
pub fn is_slow(text: &str) -> bool {
    text.split(|c: char| !c.is_ascii_digit()).any(|digits| matches!(digits.parse(), Ok(100_u64..=1_000_000_000)))
}
