//! Long work, which runs on threads of its own while the caller waits without the GIL.

use std::any::Any;
use std::ops::ControlFlow;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use morfa::{Budget, Cancellation, Error, Transducer};
use pyo3::prelude::*;

use crate::messages::raise;

const SIGNAL_INTERVAL: Duration = Duration::from_millis(25);

/// Work under a budget that Ctrl-C cancels.
#[derive(Clone)]
pub(crate) struct Job {
    pub(crate) budget: Budget,
    pub(crate) cancellation: Cancellation,
}

impl Job {
    pub(crate) fn new(budget: &Budget) -> Self {
        let cancellation = Cancellation::default();
        Self { budget: budget.clone().cancellation(&cancellation), cancellation }
    }

    /// A copy of `transducer`, on which operations have this job's budget.
    pub(crate) fn adopt(&self, transducer: &Transducer) -> Transducer {
        transducer.clone().with_budget(self.budget.clone())
    }

    /// For loops that know no budget. What they leave is thrown away.
    #[inline]
    pub(crate) fn flow(&self) -> ControlFlow<()> {
        if self.cancellation.is_cancelled() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    /// If a signal's handler raises, that is passed on at once, and the work is left to wind down.
    pub(crate) fn run<T: Send + 'static>(
        self,
        py: Python<'_>,
        work: impl FnOnce(&Self) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let cancellation = self.cancellation.clone();
        let (sender, mut receiver) = mpsc::channel::<()>();
        let worker = thread::Builder::new().spawn(move || {
            let _hangs_up_when_done = sender;
            self.budget.run(|| work(&self))
        })?;
        loop {
            let receiver = &mut receiver;
            let waited = py.detach(move || receiver.recv_timeout(SIGNAL_INTERVAL));
            if waited != Err(RecvTimeoutError::Timeout) {
                let outcome = worker.join().unwrap_or_else(|cause| Err(bug(&*cause)));
                return outcome.map_err(|error| raise(py, &error));
            }
            py.check_signals().inspect_err(|_| cancellation.cancel())?;
        }
    }
}

/// pyo3's own exception for a panic would slip past `except Exception`.
fn bug(panic: &(dyn Any + Send)) -> Error {
    let owned = panic.downcast_ref::<String>().map(String::as_str);
    let cause = owned.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic");
    Error::new(format!("a bug in morfa stopped this: {cause}"))
}

/// Something that is dear to make, kept between jobs with the job whose budget it was made with.
///
/// It is taken out while in use. So a second thread makes its own, and one that was cancelled is lost.
pub(crate) struct Kept<S>(Mutex<Option<(S, Job)>>);

impl<S> Default for Kept<S> {
    fn default() -> Self {
        Self(Mutex::new(None))
    }
}

impl<S: Send + 'static> Kept<S> {
    /// Runs `work` on what is kept, if anything, and keeps what it leaves there.
    pub(crate) fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        budget: &Budget,
        work: impl FnOnce(&mut Option<S>, &Job) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let (mut kept, job) = lock(py, &self.0).take().unzip();
        let job = job.unwrap_or_else(|| Job::new(budget));
        let (result, kept) = job.clone().run(py, move |job| Ok((work(&mut kept, job)?, kept)))?;
        *lock(py, &self.0) = kept.map(|kept| (kept, job));
        Ok(result)
    }
}

/// Never waits, as long as no Python code runs while the guard lives.
pub(crate) fn lock<'a, T>(_holds_gil: Python<'_>, mutex: &'a Mutex<T>) -> MutexGuard<'a, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// For each round of a long loop that needs the GIL: now and then, lets in signals and other threads.
#[inline]
pub(crate) fn pause_at(py: Python<'_>, round: usize) -> PyResult<()> {
    // Some milliseconds, since a busy thread that is let in keeps the GIL for five.
    const ROUNDS: usize = 1 << 15;
    if round % ROUNDS == ROUNDS - 1 {
        py.detach(|| ());
        py.check_signals()?;
    }
    Ok(())
}
