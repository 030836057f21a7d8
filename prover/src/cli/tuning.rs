//! The figures by which the command line shares out time and memory.

use std::time::Duration;

/// Each claim first gets this long, so that a hard one does not hold up the easy ones behind it. The search then starts
/// afresh, so the clock has no say in which proof it finds.
pub(super) const GLANCE: Duration = Duration::from_millis(100);
/// Of many files, those with about this much text are in memory at once.
pub(super) const BATCH_BYTES: u64 = 8 << 20;
/// From this many rules on, preparing a statement, or writing it, is worth a second thread.
pub(super) const LARGE_STATEMENT: usize = 10_000;
/// The steps spent on finding a shortest word for a table of comparisons, once some word is known: under a second.
pub(super) const SHORTENING_STEPS: u64 = 1 << 24;

/// How often the supervisor looks at the clock and the memory.
pub(super) const TICK: Duration = Duration::from_millis(10);
/// How long past the time limit reading, searching and checking may go on. The three graces count from the same
/// moment, and the last leaves the system time to end a large process within two seconds.
pub(super) const GRACE_TO_WORK: Duration = Duration::from_millis(800);
/// The same for checking an earlier proof of an unsettled claim, and classifying its model.
pub(super) const GRACE_TO_CONCLUDE: Duration = Duration::from_millis(1200);
/// The same for writing the certificate.
pub(super) const GRACE_TO_SAVE: Duration = Duration::from_millis(1600);
/// After a signal each grace is this much shorter, since a person is waiting.
pub(super) const HASTE: Duration = Duration::from_millis(500);
/// At so many looks in a row all tasks must be waiting for memory before one is given up. Some may still come free.
pub(super) const STARVING_LOOKS: u32 = 10;

/// The program itself, and the used parts of its stacks.
pub(super) const BYTES_BESIDE_HEAP: u64 = 4 << 20;
/// The percentage by which the memory limit may rise, so that other work can go on beside tasks that were given up.
pub(super) const RESERVE_PERCENT: u64 = 16;
/// At this percentage above the memory limit, the resident size ends all work. Only call stacks can grow so far.
pub(super) const EMERGENCY_PERCENT: u64 = 21;
/// The least time between two requests that the C library return its free pages, which takes long on a large heap.
pub(super) const BETWEEN_TRIMS: Duration = Duration::from_millis(500);
