//! A progress bar on standard error, for long scans.

use crate::escape;
use indicatif::{ProgressBar, ProgressStyle};
use std::path::Path;
use std::time::{Duration, Instant};

const SHOW_AFTER: Duration = Duration::from_millis(500);
const WITH_LENGTH: &str = "{bar:24} {bytes}/{total_bytes}, {eta} left  {wide_msg}";
const WITHOUT_LENGTH: &str = "{spinner} {bytes}, {bytes_per_sec}  {wide_msg}";

pub struct Progress {
    is_enabled: bool,
    started: Instant,
    /// The name and length of the input, if its progress is to be shown.
    input: Option<(String, Option<u64>)>,
    bar: Option<ProgressBar>,
}

impl Progress {
    pub fn new(is_enabled: bool) -> Self {
        Progress { is_enabled, started: Instant::now(), input: None, bar: None }
    }

    pub fn begin(&mut self, name: &Path, length: Option<u64>, is_terminal: bool) {
        self.input = (self.is_enabled && !is_terminal).then(|| (escape::path(name), length));
    }

    pub fn set_offset(&mut self, offset: u64) {
        let Some((name, length)) = &self.input else { return };
        if self.started.elapsed() < SHOW_AFTER {
            return;
        }
        let new_bar = || {
            let (bar, template) = match length {
                Some(length) => (ProgressBar::new(*length), WITH_LENGTH),
                None => (ProgressBar::no_length(), WITHOUT_LENGTH),
            };
            let style = ProgressStyle::with_template(template).unwrap_or_else(|_| bar.style());
            let bar = bar.with_style(style).with_message(name.clone());
            // The bytes read before the bar appeared must not count toward its speed.
            bar.set_position(offset);
            bar.reset_eta();
            bar
        };
        self.bar.get_or_insert_with(new_bar).set_position(offset);
    }

    /// Hides the bar until the next call of `set_offset`.
    pub fn clear(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }
}
