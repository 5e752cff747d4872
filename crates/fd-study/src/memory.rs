//! The memory limit that suits this machine, container or cluster job.

use std::fs::read_to_string;
use std::path::Path;
use std::sync::LazyLock;

use fd_search::Options;

/// The addresses that a thread takes before it stores anything: its stack, and glibc's arena.
const THREAD_BYTES: u64 = (2 + 64) << 20;

static INSTALLED: LazyLock<Option<u64>> = LazyLock::new(|| {
    let machine = read_to_string("/proc/meminfo").ok().and_then(|text| size(&text, "MemTotal:"));
    machine.into_iter().chain(control_group_limit()).min()
});

/// The memory limit, in bytes, that the command and the Python package use if none is given, for
/// work on so many threads.
///
/// It is half of the least of these, where Linux tells: the machine's memory, that of the process's
/// control group, and what `ulimit -v` and `ulimit -d` still leave. The other half is for the
/// result, and for tables that grow. Ask after the input is read. Elsewhere it is
/// [`Options::DEFAULT_MEMORY_LIMIT`].
pub fn default_memory_limit(threads: usize) -> u64 {
    let limits = read_to_string("/proc/self/limits").unwrap_or_default();
    let status = || read_to_string("/proc/self/status").unwrap_or_default();
    let least = INSTALLED.into_iter().chain(room(&limits, status, threads)).min();
    least.map_or(Options::DEFAULT_MEMORY_LIMIT, |bytes| bytes / 2)
}

/// What the process's own limits leave of its address space, if it has any.
fn room(limits: &str, status: impl Fn() -> String, threads: usize) -> Option<u64> {
    let left = |(limit, used): (&str, &str)| {
        let soft_limit: u64 = first_word(limits, limit)?.parse().ok()?;
        Some(soft_limit.saturating_sub(size(&status(), used).unwrap_or(0)))
    };
    // An arena counts as data only once it is used. One that finds no room is not made at all.
    let reserved = THREAD_BYTES.saturating_mul(threads as u64);
    let addresses = left(("Max address space", "VmSize:"));
    let addresses = addresses.map(|bytes| bytes.saturating_sub(reserved).max(bytes / 4));
    addresses.into_iter().chain(left(("Max data size", "VmData:"))).min()
}

fn first_word<'a>(text: &'a str, label: &str) -> Option<&'a str> {
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()
}

/// A size that is given in kB.
fn size(text: &str, label: &str) -> Option<u64> {
    first_word(text, label)?.parse::<u64>().ok()?.checked_mul(1024)
}

/// Containers and Slurm jobs are limited this way, at any level above the process's own group.
fn control_group_limit() -> Option<u64> {
    let groups = read_to_string("/proc/self/cgroup").ok()?;
    let own = groups.lines().find_map(|line| line.strip_prefix("0::/"))?;
    let limit = |group: &Path| {
        let file = Path::new("/sys/fs/cgroup").join(group).join("memory.max");
        read_to_string(file).ok()?.trim().parse().ok()
    };
    Path::new(own).ancestors().filter_map(limit).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_the_total_and_not_its_neighbours() {
        assert_eq!(size("MemFree:   1 kB\nMemTotal:    2048 kB\n", "MemTotal:"), Some(2 << 20));
        assert_eq!(size("MemFree:   1 kB\n", "MemTotal:"), None);
    }

    #[test]
    fn the_soft_limits_count_less_what_is_in_use_and_what_threads_take() {
        let megabytes = |data: &str, addresses: &str, threads| {
            let limits = format!(
                "Max data size      {data}  unlimited  bytes\n\
                 Max address space  {addresses}  unlimited  bytes\n"
            );
            let status = || "VmPeak:\t9 kB\nVmSize:\t  204800 kB\nVmData:\t  102400 kB\n".into();
            room(&limits, status, threads).map(|bytes| bytes >> 20)
        };
        let (none, thousand) = ("unlimited", &(1000 << 20).to_string());
        assert_eq!(megabytes(none, none, 2), None);
        assert_eq!(megabytes(none, thousand, 2), Some(1000 - 200 - 2 * 66));
        assert_eq!(megabytes(none, thousand, usize::MAX), Some(200));
        assert_eq!(megabytes(thousand, none, 2), Some(900));
        assert_eq!(megabytes(thousand, "1", 2), Some(0));
    }
}
