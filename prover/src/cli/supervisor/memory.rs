//! Sets the allocator's ceiling so that the whole process stays near the memory limit.

use std::time::Instant;

use crate::cli::system::allocator::{self, Reserve};
use crate::cli::system::machine::{Machine, private_resident_bytes};
use crate::cli::system::pages;
use crate::cli::tuning::{BETWEEN_TRIMS, BYTES_BESIDE_HEAP, EMERGENCY_PERCENT, RESERVE_PERCENT};

pub(super) struct MemoryGuard {
    limit: u64,
    /// What the process may take beyond the limit, since tasks that were given up still hold memory.
    extra: u64,
    reserve: Option<Reserve>,
    last_trim: Option<Instant>,
}

impl MemoryGuard {
    pub fn new(machine: &Machine) -> Self {
        let reserve = machine.has_limited_address_space().then(Reserve::take).flatten();
        let guard = Self { limit: machine.memory_limit(), extra: 0, reserve, last_trim: None };
        guard.set_ceiling(0);
        guard
    }

    fn set_ceiling(&self, uncounted: u64) {
        let allowed = self.limit.saturating_add(self.extra);
        allocator::set_ceiling(allowed.saturating_sub(uncounted.max(BYTES_BESIDE_HEAP)));
    }

    /// Gives the remaining work half of what is left of the reserve.
    pub fn make_room(&mut self) {
        self.reserve = None;
        self.extra += (self.limit / 100 * RESERVE_PERCENT - self.extra) / 2;
        self.set_ceiling(0);
    }

    /// Lets the next look return the free pages, however recently that was done.
    pub fn trim_soon(&mut self) {
        self.last_trim = None;
    }

    /// Lowers the ceiling by the memory that the allocator does not count: call stacks, and gaps between blocks.
    /// False if the process is too large even so.
    pub fn holds(&mut self) -> bool {
        let uncounted = |resident: u64| resident.saturating_sub(allocator::heap_bytes());
        let emergency = self.limit.saturating_add(self.limit / 100 * EMERGENCY_PERCENT);
        let mut resident = private_resident_bytes();
        if resident < self.limit / 4 * 3 {
            self.set_ceiling(0);
            return true;
        }
        let may_trim = resident > emergency || self.last_trim.is_none_or(|last| last.elapsed() >= BETWEEN_TRIMS);
        if may_trim && uncounted(resident) > self.limit / 16 {
            pages::return_free_pages();
            self.last_trim = Some(Instant::now());
            resident = private_resident_bytes();
        }
        self.set_ceiling(uncounted(resident));
        resident <= emergency
    }
}
