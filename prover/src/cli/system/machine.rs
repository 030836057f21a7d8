//! How many threads and how much memory this process may take. The sources are Linux's; elsewhere defaults apply.

use std::fs;
use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::OnceLock;

/// Searches recurse deeply. A stack costs only address space until it is used.
const STACK_BYTES: u64 = 256 << 20;
/// The address space that the C library sets aside for each thread's heap.
const ARENA_BYTES: u64 = 128 << 20;
/// The memory limit where the system does not tell its size.
const FALLBACK_BYTES: u64 = 4 << 30;
/// What a thread holds uncounted must fit into the memory limit this many times.
const SPARE_MARGIN: u64 = 16;

pub(in crate::cli) struct Machine {
    /// The lower of `ulimit -v` and `ulimit -d`. Both count stacks, used or not.
    address_space: Option<u64>,
    jobs: Option<NonZeroUsize>,
    asked_memory: Option<u64>,
    memory: OnceLock<u64>,
    threads: OnceLock<usize>,
}

impl Machine {
    pub fn new(jobs: Option<NonZeroUsize>, asked_memory: Option<u64>) -> Self {
        let limits = fs::read_to_string("/proc/self/limits").unwrap_or_default();
        let address_space = ["Max address space", "Max data size"].iter().filter_map(|key| field(&limits, key)).min();
        Self { address_space, jobs, asked_memory, memory: OnceLock::new(), threads: OnceLock::new() }
    }

    pub fn has_limited_address_space(&self) -> bool {
        self.address_space.is_some()
    }

    pub fn stack_bytes(&self) -> u64 {
        self.address_space.map_or(STACK_BYTES, |space| STACK_BYTES.min(space / 8))
    }

    /// Threads may take up a third of a limited address space.
    pub fn threads(&self) -> usize {
        *self.threads.get_or_init(|| {
            let wanted = self.jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
            let affordable = self.address_space.map_or(u64::MAX, |space| space / 3 / self.bytes_per_thread());
            affordable.clamp(1, wanted as u64) as usize
        })
    }

    fn bytes_per_thread(&self) -> u64 {
        self.stack_bytes() + ARENA_BYTES
    }

    /// Whether a few threads can each hold this much more than is counted, and pass no limit.
    pub fn can_spare(&self, bytes: u64) -> bool {
        self.address_space.is_none() && self.asked_memory.is_none() && SPARE_MARGIN * bytes <= self.memory_limit()
    }

    /// What was asked for, or three quarters of what is free; in either case no more than the process can get.
    pub fn memory_limit(&self) -> u64 {
        *self.memory.get_or_init(|| {
            let free = || field(&fs::read_to_string("/proc/meminfo").ok()?, "MemAvailable:");
            let wanted = self.asked_memory.or_else(|| Some(free()? * 1024 / 4 * 3)).unwrap_or(FALLBACK_BYTES);
            let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
            let in_group = cgroup_limit(Path::new("/sys/fs/cgroup"), &groups).map(|limit| limit / 4 * 3);
            let in_space = self.address_space.map(|space| {
                let for_threads = self.threads() as u64 * self.bytes_per_thread();
                (space.saturating_sub(for_threads) / 8 * 7).max(space / 4)
            });
            in_group.into_iter().chain(in_space).fold(wanted, u64::min)
        })
    }
}

/// The memory that the process has filled, without the files that it has mapped. 0 where the system does not tell.
pub(in crate::cli) fn private_resident_bytes() -> u64 {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    field(&status, "RssAnon:").unwrap_or(0) * 1024
}

/// The number that follows `key` at the start of a line.
fn field(text: &str, key: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

/// The lowest memory limit of the groups that `membership` lists and of those above them, in version 1 or 2.
fn cgroup_limit(root: &Path, membership: &str) -> Option<u64> {
    let limits_of = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (mount, file) = match controllers {
            "" => (root.to_owned(), "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => (root.join("memory"), "memory.limit_in_bytes"),
            _ => return None,
        };
        let read = |group| field(&fs::read_to_string(mount.join(group).join(file)).ok()?, "");
        Path::new(group.trim_start_matches('/')).ancestors().filter_map(read).min()
    };
    membership.lines().filter_map(limits_of).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limited_to(space: u64, jobs: usize) -> Machine {
        Machine { address_space: Some(space), ..Machine::new(NonZeroUsize::new(jobs), Some(u64::MAX)) }
    }

    #[test]
    fn stacks_and_heap_fit_a_limited_address_space() {
        for space in [256 << 20, 1 << 30, 8 << 30, 64 << 30] {
            let machine = limited_to(space, 128);
            let needed = machine.threads() as u64 * machine.bytes_per_thread() + machine.memory_limit();
            assert!(needed <= space, "{needed} of {space}");
        }
        assert_eq!(limited_to(8 << 30, 128).threads(), 7);
        assert_eq!(limited_to(8 << 30, 2).threads(), 2);
    }

    #[test]
    fn nothing_is_spared_under_a_limit() {
        let free = |asked_memory| Machine { address_space: None, ..Machine::new(None, asked_memory) };
        assert!(free(None).can_spare(1));
        assert!(!free(None).can_spare(free(None).memory_limit()));
        assert!(!free(Some(1 << 40)).can_spare(1));
        assert!(!Machine { address_space: Some(1 << 40), ..free(None) }.can_spare(1));
    }

    #[test]
    fn an_unlimited_resource_has_no_number() {
        let limits = "Max data size   unlimited  unlimited  bytes\nMax address space   4096  8192  bytes\n";
        assert_eq!((field(limits, "Max data size"), field(limits, "Max address space")), (None, Some(4096)));
    }

    #[test]
    fn the_tightest_enclosing_group_counts() -> std::io::Result<()> {
        let root = tempfile::tempdir()?;
        for (file, limit) in
            [("ci/memory.max", "1000\n"), ("ci/job/memory.max", "max\n"), ("memory/memory.limit_in_bytes", "700\n")]
        {
            let path = root.path().join(file);
            fs::create_dir_all(path.with_file_name(""))?;
            fs::write(path, limit)?;
        }
        assert_eq!(cgroup_limit(root.path(), "0::/ci/job\n"), Some(1000));
        assert_eq!(cgroup_limit(root.path(), "0::/other\n"), None);
        assert_eq!(cgroup_limit(root.path(), "5:cpu:/ci\n4:memory:/outside/the/container\n"), Some(700));
        Ok(())
    }
}
