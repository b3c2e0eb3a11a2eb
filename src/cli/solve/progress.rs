//! Watching a run, and ending it early.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::cli::Console;
use crate::problem::Instance;
use crate::problem::digits::figures;
use crate::solve::{Control, Options, Progress, Solution, SolveError, solve};

/// A flag that Ctrl-C, SIGTERM and SIGHUP set. A second Ctrl-C, a second later, ends the process.
pub fn stop_on_interrupt() -> &'static AtomicBool {
    static STOP: AtomicBool = AtomicBool::new(false);
    let mut first = None;
    // Without a handler, a signal merely ends the process in the usual way.
    let _ = ctrlc::set_handler(move || {
        STOP.store(true, Ordering::Relaxed);
        // `timeout` signals twice in quick succession, which must not lose the packing.
        if first.get_or_insert_with(Instant::now).elapsed() > Duration::from_secs(1) {
            std::process::exit(130);
        }
    });
    &STOP
}

/// Shows a bar on a terminal. Elsewhere, each clear gain gets a line.
pub fn solve_with_progress(
    instance: &Instance,
    options: &Options,
    console: Console,
) -> Result<Solution, SolveError> {
    const STEPS: u64 = 1000;
    let bar = console.progress(STEPS);
    bar.enable_steady_tick(Duration::from_millis(250));
    let shown = Mutex::new(f64::INFINITY);
    let progress = |Progress { done, best }| {
        bar.set_position((done * STEPS as f64) as u64);
        let mut shown = shown.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(best) = best.filter(|best| *best < *shown * (1.0 - 1e-6)) {
            *shown = best;
            let message =
                format!("{} {}", instance.container().shape().score_name(), figures(best));
            match bar.is_hidden() {
                true => console.note(format_args!("{:3.0}%  {message}", 100.0 * done)),
                false => bar.set_message(message),
            }
        }
    };
    let outcome =
        solve(instance, options, Control { stop: stop_on_interrupt(), progress: &progress });
    bar.finish_and_clear();
    outcome
}
