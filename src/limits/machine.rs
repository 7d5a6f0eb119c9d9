//! How much memory this machine can give.

const PREFERRED_LIMIT: u64 = 2 << 30;

/// 2 GiB, or less on a machine that cannot spare it.
pub fn default_memory_limit() -> usize {
    memory_ceiling().min(PREFERRED_LIMIT.try_into().unwrap_or(usize::MAX))
}

/// The highest limit that can be honoured: past it the system would end the process first.
pub fn memory_ceiling() -> usize {
    let bounds = [physical_memory().map(|bytes| bytes / 2), address_space()];
    let least = bounds.into_iter().flatten().min().unwrap_or(u64::MAX);
    least.min(usize::MAX as u64 / 4) as usize
}

#[cfg(target_os = "linux")]
fn physical_memory() -> Option<u64> {
    let read = |path| std::fs::read_to_string(path).ok();
    let installed = read("/proc/meminfo").and_then(|text| {
        let line = text.lines().find(|line| line.starts_with("MemTotal:"))?;
        Some(line.split_whitespace().nth(1)?.parse::<u64>().ok()? << 10)
    });
    let container = ["/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"]
        .into_iter()
        .filter_map(|path| read(path)?.trim().parse().ok());
    container.chain(installed).min()
}

/// Elsewhere the system pages instead of ending the process, and the preferred limit stands.
#[cfg(not(target_os = "linux"))]
fn physical_memory() -> Option<u64> {
    None
}

/// A quarter of what `ulimit` leaves: a growing table holds its old block and one twice as large.
#[cfg(unix)]
fn address_space() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};
    /// Code, stacks, and what the allocators reserve ahead.
    const OVERHEAD: u64 = 300 << 20;
    let allowed = [Resource::As, Resource::Data].map(|resource| getrlimit(resource).current);
    let allowed = allowed.into_iter().flatten().min()?;
    Some((allowed.saturating_sub(OVERHEAD) / 4).max(allowed / 32))
}

#[cfg(not(unix))]
fn address_space() -> Option<u64> {
    None
}
