//! Pools of threads, each for one piece of work. Rayon's global pool is never started.

use std::num::NonZeroUsize;
use std::thread;

use super::machine::address_space_limit;
use crate::report::Error;

const THREAD_NAME: &str = "morfa-worker";
const MAX_THREADS: usize = 256;

/// Room for the deepest tree that parses. A stack takes address space, and memory only as it is used.
const STACK_BYTES: usize = 256 << 20;
const MIN_STACK_BYTES: usize = 64 << 20;

/// Runs `work` on at most `threads` threads (0: one a core), unless it is on such a pool already.
pub(super) fn run(threads: usize, work: &mut (dyn FnMut() + Send)) -> Result<(), Error> {
    if thread::current().name() == Some(THREAD_NAME) {
        work();
        return Ok(());
    }
    let cores = || thread::available_parallelism().map_or(1, NonZeroUsize::get);
    let wanted = if threads == 0 { cores() } else { threads }.min(MAX_THREADS);
    let (threads, stack_bytes) = fit(wanted, address_space_limit());
    let mut workers = Vec::new();
    let spawn = |worker: rayon::ThreadBuilder| {
        let builder = thread::Builder::new().name(THREAD_NAME.to_owned()).stack_size(stack_bytes);
        builder.spawn(|| worker.run()).map(|handle| workers.push(handle))
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).spawn_handler(spawn).build();
    pool.map_err(|cause| Error::new(format!("cannot start threads: {cause}")))?.install(work);
    // Dropping the pool only tells its threads to end, and the caller may be about to fork.
    workers.into_iter().for_each(|worker| drop(worker.join()));
    Ok(())
}

/// How many threads to start, and the size of their stacks. These get an eighth of a limited address
/// space, since glibc reserves as much again for each thread's heap and the nets need the rest.
fn fit(wanted: usize, limit: Option<usize>) -> (usize, usize) {
    let Some(share) = limit.map(|limit| limit / 8) else { return (wanted, STACK_BYTES) };
    let threads = wanted.min(share / MIN_STACK_BYTES).max(1);
    (threads, (share / threads).clamp(MIN_STACK_BYTES, STACK_BYTES))
}
