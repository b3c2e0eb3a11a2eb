//! Printing: results to standard output, and progress and warnings to standard error.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, PoisonError};

use indicatif::{ProgressBar, ProgressStyle};

/// The command goes on after a failed write, so that its files are still saved.
static LOST_OUTPUT: Mutex<Option<io::Error>> = Mutex::new(None);

/// The ANSI colours in use.
#[derive(Clone, Copy)]
pub enum Colour {
    Red = 31,
    Green = 32,
    Yellow = 33,
}

/// Where a command's words go. A closed pipe is ignored, so that the exit code stays true.
#[derive(Clone, Copy)]
pub struct Console {
    pub quiet: bool,
}

impl Console {
    /// A line of the result, which `--quiet` keeps.
    pub fn result(self, line: impl Display) {
        Self::check(writeln!(io::stdout().lock(), "{line}"));
    }

    /// Remembers the first write to standard output that fails.
    pub fn check(written: io::Result<()>) {
        if let Some(error) = written.err().filter(|it| it.kind() != io::ErrorKind::BrokenPipe) {
            LOST_OUTPUT.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(error);
        }
    }

    /// Reports that write, if there was one, and says whether all the results were printed.
    pub fn finish(self) -> bool {
        Self::check(io::stdout().flush());
        let lost = LOST_OUTPUT.lock().unwrap_or_else(PoisonError::into_inner).take();
        lost.inspect(|error| self.error(format_args!("standard output: cannot write: {error}")))
            .is_none()
    }

    /// A line about the work, which `--quiet` drops.
    pub fn note(self, line: impl Display) {
        if !self.quiet {
            let _ = writeln!(io::stderr().lock(), "{}", printable(&line));
        }
    }

    pub fn warning(self, line: impl Display) {
        if !self.quiet {
            Self::labelled("warning", Colour::Yellow, &line);
        }
    }

    pub fn error(self, line: impl Display) {
        Self::labelled("error", Colour::Red, &line);
    }

    /// Colours a word of the result, if that goes to a terminal.
    pub fn paint(self, text: &str, colour: Colour) -> String {
        paint(text, colour, io::stdout().is_terminal())
    }

    /// A bar of `steps` steps with a message. It is drawn only on a terminal.
    pub fn progress(self, steps: u64) -> ProgressBar {
        if self.quiet {
            return ProgressBar::hidden();
        }
        let style = ProgressStyle::with_template("{bar:30} {percent:>3}% {elapsed} {wide_msg}");
        ProgressBar::new(steps).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
    }

    fn labelled(label: &str, colour: Colour, line: &dyn Display) {
        let label = paint(label, colour, io::stderr().is_terminal());
        let _ = writeln!(io::stderr().lock(), "{label}: {}", printable(line));
    }
}

/// Text with its control characters spelled out, so that a file's words cannot drive the terminal.
pub fn printable(text: &dyn Display) -> String {
    let mut safe = String::new();
    for letter in text.to_string().chars() {
        if letter.is_control() && !matches!(letter, '\n' | '\t') {
            safe.extend(letter.escape_default());
        } else {
            safe.push(letter);
        }
    }
    safe
}

fn paint(text: &str, colour: Colour, on_terminal: bool) -> String {
    if on_terminal && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()) {
        format!("\x1b[1;{}m{text}\x1b[0m", colour as u8)
    } else {
        text.to_owned()
    }
}
