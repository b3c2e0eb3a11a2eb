//! Showing how far a run has come.

use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use crate::api::front::{figures, solve_despite_faults};
use crate::api::{Error, Loaded, Progress, Solution, SolveOptions, Watch};
use crate::cli::console::Console;
use crate::cli::interrupt::stop_on_interrupt;

/// Shows a bar on a terminal. Elsewhere, each clear gain gets a line.
pub fn solve_with_progress(
    input: &Loaded,
    options: &SolveOptions,
    console: Console,
) -> Result<Solution, Error> {
    const STEPS: u64 = 1000;
    let bar = console.progress(STEPS);
    bar.enable_steady_tick(Duration::from_millis(250));
    let shown = Mutex::new(f64::INFINITY);
    let progress = |Progress { done, best, measure, length, .. }| {
        bar.set_position((done * STEPS as f64) as u64);
        let mut shown = shown.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(best) = best.filter(|best| (*best / *shown - 1.0).abs() > 1e-6) {
            *shown = best;
            let (measure, size) = length.map_or((measure, best), |length| ("length", length));
            let message = format!("{measure} {}", figures(size));
            match bar.is_hidden() {
                true => console.note(format_args!("{:3.0}%  {message}", 100.0 * done)),
                false => bar.set_message(message),
            }
        }
    };
    let watch = Watch::default().stop(stop_on_interrupt()).progress(&progress);
    let outcome = solve_despite_faults(input, options, watch);
    bar.finish_and_clear();
    outcome
}
