//! Showing that a long compilation is alive.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// A spinner that can be turned on and off, and told what the compiler is at.
#[derive(Clone, Default)]
pub(super) struct Progress(Arc<Mutex<Option<Spinner>>>);

impl Progress {
    pub(super) fn show(&self, is_shown: bool) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) =
            is_shown.then(Spinner::on_terminal).flatten();
    }

    pub(super) fn tell(&self, step: &str) {
        if let Some(spinner) = &*self.0.lock().unwrap_or_else(PoisonError::into_inner) {
            spinner.bar.set_message(step.replace(char::is_control, " "));
        }
    }
}

/// Appears once the work has gone on for a while, and leaves no trace when dropped.
struct Spinner {
    bar: ProgressBar,
    ticker: Option<(mpsc::Sender<()>, JoinHandle<()>)>,
}

impl Spinner {
    fn on_terminal() -> Option<Self> {
        if !std::io::stderr().is_terminal() {
            return None;
        }
        let style =
            ProgressStyle::with_template("{spinner} compiling, {elapsed}: {wide_msg}").ok()?;
        let bar =
            ProgressBar::with_draw_target(None, ProgressDrawTarget::hidden()).with_style(style);
        let (stop, stopped) = mpsc::channel();
        let shown = bar.clone();
        let ticker = std::thread::spawn(move || {
            let waited = |millis| {
                stopped.recv_timeout(Duration::from_millis(millis))
                    == Err(RecvTimeoutError::Timeout)
            };
            if waited(600) {
                shown.set_draw_target(ProgressDrawTarget::stderr());
                while waited(100) {
                    shown.tick();
                }
            }
            shown.finish_and_clear();
        });
        Some(Self { bar, ticker: Some((stop, ticker)) })
    }
}

impl Drop for Spinner {
    fn drop(&mut self) {
        if let Some((stop, ticker)) = self.ticker.take() {
            drop(stop);
            // A spinner that has died has nothing left to clear.
            let _ = ticker.join();
        }
    }
}
