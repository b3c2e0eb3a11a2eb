//! Follows the advice of each refusal that the other tests meet.

use super::field::arguments;
use crate::support::{Run, Scratch};

/// Checks that each option that an ambiguous file's refusal names gets past that refusal.
pub fn follow(scratch: &Scratch, file: &str, flags: &[&str], refusal: &Run) {
    let error = refusal.stderr.lines().find(|line| line.starts_with("error: "));
    let Some((what, advice)) = error.and_then(|line| line.rsplit_once(": give ")) else { return };
    let with = |more: &[&str]| {
        let mut kept = flags.to_vec();
        kept.retain(|flag| !["--json", "-o", "-"].contains(flag));
        // Given columns take the place of the flags that size the items.
        let replaced = ["--radius", "--item"].into_iter().filter(|_| more.contains(&"--columns"));
        for flag in more.iter().copied().filter(|it| it.starts_with("--")).chain(replaced) {
            if let Some(at) = kept.iter().position(|own| *own == flag) {
                kept.drain(at..at + 2);
            }
        }
        let container = [&kept, more].concat().iter().any(|it| it.starts_with("--container"));
        let container: &[&str] = if container { &[] } else { &["--container", "circle"] };
        scratch.ovalpack(&[&["convert", file, "-o", "-"], &kept[..], more, container].concat())
    };
    let is_past = |run: Run| !run.stderr.contains(what) && !run.stderr.contains("invalid value");
    for remedy in advice.split(" or ").filter(|remedy| remedy.starts_with("--")) {
        let words = arguments(remedy.trim_end_matches(','));
        let works = match (words[0].trim_end_matches(','), words.get(1).copied()) {
            ("--columns", _) => some_columns_read_it(&|columns| with(&["--columns", columns])),
            ("--rows", _) => {
                (1..20).any(|line| with(&["--rows", &line.to_string()]).code == Some(0))
                    || some_columns_read_it(&|columns| with(&["--rows", "2", "--columns", columns]))
            }
            ("--radius", _) => is_past(with(&["--radius", "0.01"])),
            ("--item", _) => is_past(with(&["--item", "hexagon"])),
            ("--pick", Some("LAYER")) => true,
            ("--pick", value) if value != Some("ovals") => {
                let path = what.split('`').nth(1).unwrap_or("1");
                is_past(with(&["--pick", "1"])) || is_past(with(&["--pick", path]))
            }
            ("--container", value) if value.is_none_or(|it| !it.starts_with('{')) => {
                is_past(with(&["--container", "circle"]))
            }
            _ => is_past(with(&words)),
        };
        assert!(works, "`{remedy}` does not settle {refusal:?}");
    }
}

/// Whether the table reads with one column as the radius and the others skipped.
fn some_columns_read_it(run: &dyn Fn(&str) -> Run) -> bool {
    let columns = |width: usize, radius: usize| {
        (0..width).map(|at| if at == radius { "r" } else { "_" }).collect::<Vec<_>>().join(",")
    };
    let probe = run(&columns(40, 0)).stderr;
    let stated =
        probe.split("the row has ").nth(1).and_then(|it| it.split(' ').next()?.parse().ok());
    let widths = stated.into_iter().chain(1..8);
    { widths }.any(|width| (0..width).rev().any(|at| run(&columns(width, at)).code == Some(0)))
}
