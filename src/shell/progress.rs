//! The progress bar. It appears only when a statement has run for a while.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use folner::internal::Progress;
use indicatif::{ProgressBar, ProgressStyle};

const DELAY: Duration = Duration::from_millis(600);

#[derive(Default)]
pub struct Bar(Mutex<State>);

#[derive(Default)]
struct State {
    started: Option<Instant>,
    message: String,
    shown: Option<ProgressBar>,
}

impl Bar {
    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Takes the bar off the screen, ready for the next statement.
    pub fn reset(&self) {
        if let Some(bar) = std::mem::take(&mut *self.state()).shown {
            bar.finish_and_clear();
        }
    }
}

impl Progress for Bar {
    fn advance(&self, share: u64) {
        let state = &mut *self.state();
        if state.started.get_or_insert_with(Instant::now).elapsed() < DELAY {
            return;
        }
        let bar = state.shown.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("[{bar:14}] {elapsed} {wide_msg}")
                .unwrap_or_else(|_| ProgressStyle::default_bar());
            ProgressBar::new(1000).with_style(style.progress_chars("=> "))
        });
        bar.set_position(share);
        bar.set_message(format!("{} (Ctrl-C stops)", super::ascii::to_ascii(&state.message)));
        // At the end of the line, the terminal's echo of Ctrl-C would push the bar out of reach.
        let _ = console::Term::stderr().write_str("\r");
    }

    fn describe(&self, message: String) {
        self.state().message = message;
    }
}
