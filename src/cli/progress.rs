//! Showing that a long compilation is alive.

use std::io::IsTerminal;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread::JoinHandle;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::compile::Progress;

/// Appears once the work has gone on for a while, and leaves no trace when dropped.
pub(super) struct Spinner {
    bar: ProgressBar,
    ticker: Option<(mpsc::Sender<()>, JoinHandle<()>)>,
}

impl Spinner {
    pub(super) fn on_terminal() -> Option<Self> {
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

    pub(super) fn listener(&self) -> Progress {
        let bar = self.bar.clone();
        Arc::new(move |step| bar.set_message(step.replace(char::is_control, " ")))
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
