//! How large one construction may grow, and how to stop it.

use std::io::ErrorKind;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::{OperationError, machine, threads};
use crate::report::Error;

/// Stops work from another thread. Its clones are one switch.
///
/// ```
/// let cancellation = morfa::Cancellation::default();
/// let compiler = morfa::Compiler::new().source("spanish").cancellation(&cancellation);
/// cancellation.cancel();
/// assert!(compiler.compile().unwrap_err().is_cancelled());
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// Makes the work under way end soon with an error, and later work at once.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether it has been cancelled.
    #[inline]
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    /// Lets work run again. Call it only once the cancelled work has ended.
    pub fn reset(&self) {
        self.0.store(false, Ordering::Relaxed);
    }
}

impl Error {
    pub(crate) fn cancelled() -> Self {
        Self { io_kind: Some(ErrorKind::Interrupted), ..Self::new("interrupted") }
    }

    /// Whether the work was stopped by its [`Cancellation`].
    pub fn is_cancelled(&self) -> bool {
        self.io_kind == Some(ErrorKind::Interrupted)
    }
}

/// What a piece of work may use. A grammar hands its own on to all that is made from it.
#[derive(Clone, Debug)]
#[must_use]
pub struct Budget {
    /// The most that one operation may hold in its result and its tables.
    pub(crate) bytes: usize,
    pub(crate) threads: usize,
    pub(crate) cancellation: Cancellation,
}

impl Default for Budget {
    fn default() -> Self {
        // An operation's peak is a few times what it counts, and several may run at once.
        let megabytes = (machine::memory().unwrap_or(0) >> 20) / 8;
        Self { bytes: 0, threads: 0, cancellation: Cancellation::default() }
            .max_memory(megabytes.max(1024))
    }
}

impl Budget {
    /// The most memory that one operation on nets may take, in megabytes. The default is an eighth of
    /// the machine's on Linux, and at least 1024.
    pub fn max_memory(self, megabytes: usize) -> Self {
        // Arcs are numbered in 32 bits.
        const MAX_MEGABYTES: usize = 32 << 10;
        Self { bytes: megabytes.min(MAX_MEGABYTES).saturating_mul(1 << 20), ..self }
    }

    /// The most threads to use. 0, the default, is one for each core. No result depends on it.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// What can stop the work.
    pub fn cancellation(self, cancellation: &Cancellation) -> Self {
        Self { cancellation: cancellation.clone(), ..self }
    }

    /// Runs `work` on threads that are started for it, and end with it.
    ///
    /// Every function of this crate that needs threads does so itself. Calls from within `work` use
    /// these threads instead, which spares starting new ones for each of many small calls.
    pub fn run<T: Send>(&self, work: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
        let unless_cancelled = || match self.cancellation.is_cancelled() {
            true => Err(Error::cancelled()),
            false => Ok(()),
        };
        unless_cancelled()?;
        let (mut work, mut result) = (Some(work), None);
        threads::run(self.threads, &mut || result = work.take().map(|work| work()))?;
        // A search that was stopped may have passed off a part of its result for the whole.
        unless_cancelled()?;
        result.expect("the work has run")
    }

    /// Cheap enough to call once for each new state.
    #[inline]
    pub(crate) fn check(&self, bytes: usize) -> Result<(), OperationError> {
        if bytes > self.bytes {
            Err(OperationError::TooLarge { megabytes: self.bytes >> 20 })
        } else if self.cancellation.is_cancelled() {
            Err(OperationError::Cancelled)
        } else {
            Ok(())
        }
    }
}
