//! The options that decide a result, in words that are saved with it.

use clap::ValueEnum;

use crate::solve::{Budget, Options};
use crate::solver::SolverChoice;

/// `key=value` for each option that was chosen. Threads and kept files decide nothing.
pub fn settings(options: &Options, continues: bool) -> String {
    // Naming every field makes a new option a compile error here.
    let Options {
        objective: goal,
        seed,
        threads: _,
        budget,
        target,
        solver,
        solver_options,
        keep: _,
        formulation,
        epsilon,
        strategy,
        start,
    } = options;
    let mut words = vec![format!("seed={seed}"), format!("strategy={}", keyword(strategy))];
    words.extend(budget.map(|budget| match budget {
        Budget::Effort(effort) => format!("effort={effort}"),
        Budget::Time(time) => format!("time={}", time.as_secs_f64()),
    }));
    words.extend(goal.keeps_container().then(|| format!("goal={goal:?}").to_lowercase()));
    words.extend(target.map(|target| format!("target={target}")));
    words.extend(match solver {
        SolverChoice::Auto => None,
        SolverChoice::Ipopt => Some("solver=ipopt".to_owned()),
        SolverChoice::Embedded => Some("solver=embedded".to_owned()),
        SolverChoice::Program(path) => Some(format!("solver={}", path.display())),
    });
    words.extend(solver_options.iter().map(|option| format!("solver-option={option}")));
    words.extend(formulation.map(|model| format!("model={}", keyword(&model))));
    words.extend((*epsilon != 0.0).then(|| format!("epsilon={epsilon}")));
    words.extend(
        start.as_ref().map(|start| format!("start={}", start.layout().region.circumradius())),
    );
    words.extend(continues.then(|| "start-from".to_owned()));
    words.join(" ")
}

/// The settings that the runs of a campaign with several seeds share.
pub fn without_seed(settings: &str) -> &str {
    settings.strip_prefix("seed=").and_then(|rest| rest.split_once(' ')).map_or(settings, |it| it.1)
}

fn keyword(choice: &impl ValueEnum) -> String {
    choice.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}
