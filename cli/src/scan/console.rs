//! Standard output, and the progress bar that shares a terminal with it.

use super::args::Format;
use super::buffer::OutputBuffer;
use super::progress::Progress;
use anstream::{AutoStream, ColorChoice};
use std::io::{self, IsTerminal, Write};

pub struct Console {
    out: Box<dyn Write>,
    pub progress: Progress,
}

/// Applies `--color` to both outputs, and returns whether standard output is coloured.
pub fn choose_colour(choice: clap::ColorChoice) -> bool {
    match choice {
        clap::ColorChoice::Auto => {}
        clap::ColorChoice::Always => ColorChoice::Always.write_global(),
        clap::ColorChoice::Never => ColorChoice::Never.write_global(),
    }
    AutoStream::choice(&io::stdout()) != ColorChoice::Never
}

impl Console {
    pub fn new(format: Format, is_coloured: bool) -> Self {
        // Without colour, `anstream` would search all output for escape codes to strip.
        let out: Box<dyn Write> = match is_coloured {
            true => Box::new(anstream::stdout().lock()),
            false => Box::new(io::stdout().lock()),
        };
        // Tokens printed to the terminal already show progress, and would overwrite the bar.
        let shows_tokens = format != Format::Count && io::stdout().is_terminal();
        Console { out, progress: Progress::new(io::stderr().is_terminal() && !shows_tokens) }
    }

    /// Writes `buffer` to standard output and clears it.
    pub fn write(&mut self, buffer: &mut OutputBuffer) -> io::Result<()> {
        let written = self.out.write_all(buffer.bytes()).and_then(|()| self.out.flush());
        buffer.clear();
        written
    }

    /// Hides the progress bar and writes `buffer`, so that a diagnostic comes after its tokens.
    pub fn prepare_for_diagnostic(&mut self, buffer: &mut OutputBuffer) -> io::Result<()> {
        self.progress.clear();
        self.write(buffer)
    }
}
