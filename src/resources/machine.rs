//! How much memory this process may have, where the system tells.

#[cfg(target_os = "linux")]
pub(super) fn address_space_limit() -> Option<usize> {
    use rustix::process::{Resource, getrlimit};
    let limits = [Resource::As, Resource::Data].map(|resource| getrlimit(resource).current);
    limits.into_iter().flatten().min()?.try_into().ok()
}

/// The least of the machine's memory, its container's limit and the limit on address space.
#[cfg(target_os = "linux")]
pub(super) fn memory() -> Option<usize> {
    let machine = rustix::system::sysinfo();
    let installed = (machine.totalram as usize).saturating_mul(machine.mem_unit as usize);
    let container = std::fs::read_to_string("/sys/fs/cgroup/memory.max").ok();
    let container = container.and_then(|text| text.trim().parse().ok());
    [Some(installed), container, address_space_limit()].into_iter().flatten().min()
}

#[cfg(not(target_os = "linux"))]
pub(super) fn address_space_limit() -> Option<usize> {
    None
}

#[cfg(not(target_os = "linux"))]
pub(super) fn memory() -> Option<usize> {
    None
}
