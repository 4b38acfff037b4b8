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

/// Settles the colour of both outputs, and says whether standard output has it.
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
        // Without colour, the adapter would search all output for escape codes to strip.
        let out: Box<dyn Write> = match is_coloured {
            true => Box::new(anstream::stdout().lock()),
            false => Box::new(io::stdout().lock()),
        };
        // Tokens that scroll by are progress enough, and would tear the bar.
        let shows_tokens = format != Format::Count && io::stdout().is_terminal();
        Console { out, progress: Progress::new(io::stderr().is_terminal() && !shows_tokens) }
    }

    /// Writes the lines and takes them away.
    pub fn write(&mut self, buffer: &mut OutputBuffer) -> io::Result<()> {
        let written = self.out.write_all(buffer.bytes()).and_then(|()| self.out.flush());
        buffer.clear();
        written
    }

    /// Prepares for a diagnostic about these lines.
    pub fn prepare_for_diagnostic(&mut self, buffer: &mut OutputBuffer) -> io::Result<()> {
        self.progress.clear();
        self.write(buffer)
    }
}
