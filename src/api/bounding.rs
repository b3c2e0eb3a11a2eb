//! Proving a lower bound on the container's size.

use std::fmt;
use std::io::{self, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::error::Error;
use super::json::report_json;
use super::saving::{Content, to_text};
use super::solving::{Watch, failure};
use super::source::Source;
use crate::bound::{self as search, Fit, Options, Outcome, Proof, describe_gap, write_certificate};
use crate::files::write_atomically;
use crate::problem::digits::{measure, shortest};
use crate::problem::{Instance, Item, Packing, Restriction};
use crate::verify::{Verdict, verify};

/// The text of `check_bound.py`, which rechecks a bound's certificate and shares no code with us.
pub const BOUND_CHECKER: &str = include_str!("../../scripts/check_bound.py");

/// How to [`bound`]. The defaults are those of the command.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct BoundOptions(Options);

impl BoundOptions {
    /// Stops once 1 − lower / upper is at most this, which is 1e-6 by default.
    pub fn gap(self, gap: f64) -> Self {
        Self(Options { gap, ..self.0 })
    }

    /// Stops after this time, which is a minute by default.
    pub fn time(self, time: Duration) -> Self {
        Self(Options { time, ..self.0 })
    }

    /// The number of threads. 0 means one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self(Options { threads, ..self.0 })
    }

    /// A packing of the same items, for the upper bound.
    pub fn start(self, start: Packing) -> Self {
        Self(Options { start: Some(start), ..self.0 })
    }

    /// Keeps the proof's tree, in a temporary file, for [`LowerBound::save_certificate`].
    pub fn certificate(self) -> Self {
        Self(Options { keeps_tree: true, ..self.0 })
    }
}

/// A proved lower bound, and the best packing that was met. It prints as `ovalpack bound` does.
#[derive(Debug)]
#[non_exhaustive]
pub struct LowerBound {
    instance: Instance,
    found: Outcome,
    options: Options,
    seconds: f64,
}

/// Proves that no packing is smaller than some size, and raises that size towards a certified one's.
///
/// A certified packing is its own start. Reaching the time and not the gap is no error.
///
/// ```
/// let loaded = ovalpack::load("kpc:1")?;
/// let proved = ovalpack::bound(&loaded, &Default::default(), Default::default())?;
/// assert!(proved.lower_bound() > 2.67808 && proved.gap().unwrap() <= 1e-6);
/// # Ok::<(), ovalpack::Error>(())
/// ```
pub fn bound<'a>(
    content: impl Into<Content<'a>>,
    options: &BoundOptions,
    watch: Watch,
) -> Result<LowerBound, Error> {
    let (Content { instance, packing }, began) = (content.into(), Instant::now());
    let mut options = options.0.clone();
    if !(options.gap > 0.0 && options.gap < 1.0) {
        return Err(Error::usage(format!("the gap must lie between 0 and 1, not {}", options.gap)));
    }
    if packing.into_iter().chain(&options.start).any(|packing| packing.sheet_count() > 1) {
        return Err(Error::usage(
            "a bound is about one container, and this packing lies on several sheets",
        ));
    }
    let is_certified = |packing: &&Packing| verify(packing, None).verdict == Verdict::Certified;
    options.start = options.start.or_else(|| packing.filter(is_certified).cloned());
    let found = watch.over_bound(instance, |control| search::bound(instance, &options, control));
    Ok(LowerBound {
        instance: instance.clone(),
        found: found.map_err(failure)?,
        options: Options { start: None, ..options },
        seconds: began.elapsed().as_secs_f64(),
    })
}

impl LowerBound {
    /// No packing has a smaller [`measure`](Self::measure).
    pub fn lower_bound(&self) -> f64 {
        self.found.proof.claim().score()
    }

    /// That of the [`packing`](Self::packing).
    pub fn upper_bound(&self) -> Option<f64> {
        self.found.best.as_ref().map(|best| best.score())
    }

    /// 1 − lower / upper.
    pub fn gap(&self) -> Option<f64> {
        self.upper_bound().map(|upper| search::gap(self.lower_bound(), upper))
    }

    /// What is bounded: `circumradius` or `area`.
    pub fn measure(&self) -> &'static str {
        self.instance.container().shape().score_name()
    }

    /// What gave the bound: `area`, `one-item`, `subset` or `branch-and-bound`.
    pub fn method(&self) -> &'static str {
        match self.found.proof.tree().map(|tree| tree.items.len()) {
            None => "area",
            Some(count) if count == self.instance.items().len() => "branch-and-bound",
            Some(1) => "one-item",
            Some(_) => "subset",
        }
    }

    /// The best certified packing. Too many items to solve, or too little time, may leave none.
    pub fn packing(&self) -> Option<&Packing> {
        self.found.best.as_ref().map(|best| &best.packing)
    }

    /// Whether the items fit in the instance's container, if that has a whole size and either
    /// answer was proved.
    pub fn fits(&self) -> Option<bool> {
        match self.found.fit.as_ref()? {
            Fit::Yes => Some(true),
            Fit::No(_) => Some(false),
            Fit::Undecided => None,
        }
    }

    /// Whether the stop flag cut the run short.
    pub fn is_interrupted(&self) -> bool {
        self.found.interrupted
    }

    /// The rules that the bound holds without. They may keep the gap from closing.
    pub fn relaxed(&self) -> Vec<&'static str> {
        let any = |has: fn(&Item) -> bool| self.instance.items().iter().any(has);
        let limits = self.instance.container().restriction();
        let dropped = [
            (any(|item| item.rotations().is_some()), "items may take any angle"),
            (any(|item| item.fixed_pose().is_some()), "fixed items may move"),
            (!self.instance.keep_outs().is_empty(), "there are no keep-outs"),
            (matches!(limits, Some(Restriction::AtMost { .. })), "the sides have no limits"),
            (
                self.found.proof.tree().is_some_and(|tree| !tree.is_whole),
                "items that are not convex shrink to convex parts",
            ),
        ];
        dropped.into_iter().filter_map(|(applies, rule)| applies.then_some(rule)).collect()
    }

    /// Writes a proof for [`BOUND_CHECKER`] to recheck, atomically. The options must have asked for it.
    pub fn save_certificate(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        if !self.options.keeps_tree {
            return Err(Error::usage("the tree was not kept: ask the options for a certificate"));
        }
        let instance: String = to_text(&self.instance, "json")?.0.lines().map(str::trim).collect();
        let no_fit = self.found.fit.as_ref().and_then(|fit| match fit {
            Fit::No(proof) => Some(proof),
            Fit::Yes | Fit::Undecided => None,
        });
        let fill = |sink: &mut dyn Write| -> io::Result<()> {
            write_certificate(&instance, self.measure(), &self.found.proof, no_fit, sink)
        };
        write_atomically(path.as_ref(), fill).map_err(Error::write)
    }

    /// The object that `bound --json` prints. Its `instance` and `file` are null.
    pub fn to_json(&self) -> String {
        self.json(&Source::default(), None, self.seconds).to_string()
    }

    /// The object for a run on `input` that took `seconds` in all, whose packing went to `file`.
    pub(crate) fn json(&self, input: &Source, file: Option<String>, seconds: f64) -> Value {
        let used =
            self.found.proof.tree().map(|tree| Vec::from_iter(tree.items.iter().map(|k| k + 1)));
        let best =
            self.found.best.as_ref().map(|best| report_json(&best.packing, &best.report, input));
        json!({
            "instance": input.name,
            "reading": input.reading_json(),
            "lower_bound": self.lower_bound(),
            "upper_bound": self.upper_bound(),
            "gap": self.gap(),
            "measure": self.measure(),
            "method": self.method(),
            "items": self.instance.items().len(),
            "items_used": used,
            "relaxed": self.relaxed(),
            "fits": self.fits(),
            "container": best.map(|mut report| report.remove("container")),
            "file": file,
            "nodes": self.found.nodes,
            "time": seconds,
            "interrupted": self.is_interrupted(),
            "notes": input.notes,
            "warnings": input.warnings,
        })
    }

    /// The claim and a few lines, for a run that took `seconds` in all.
    pub(crate) fn summary(&self, seconds: f64) -> String {
        let upper = match self.upper_bound().zip(self.gap()) {
            Some((upper, gap)) => vec![
                ("upper bound", format!("{}, certified", measure(upper))),
                ("gap", describe_gap(gap) + self.why_it_stopped(gap, seconds)),
            ],
            None => vec![("upper bound", "none: no packing was certified".to_owned())],
        };
        let fits = self.found.fit.as_ref().map(|fit| match fit {
            Fit::Yes => "yes: a packing in the given container is certified".to_owned(),
            Fit::No(proof) => {
                format!(
                    "no: the items are proved not to fit in the given container, by {}",
                    self.grounds(proof)
                )
            }
            Fit::Undecided => {
                "undecided: no packing and no proof for the given container".to_owned()
            }
        });
        let relaxed = Some(self.relaxed().join("; ")).filter(|rules| !rules.is_empty());
        let method = format!(
            "{}, {} nodes, {seconds:.2} s",
            self.grounds(&self.found.proof),
            self.found.nodes
        );
        let lines = upper.into_iter().chain(fits.map(|text| ("fits", text)));
        let lines = lines.chain(relaxed.map(|text| ("relaxed", text))).chain([("method", method)]);
        let lines: String = lines.map(|(label, text)| format!("\n  {label:<13}{text}")).collect();
        let lower = shortest(self.lower_bound());
        format!("proved that no packing has a smaller {} than {lower}{lines}", self.measure())
    }

    fn why_it_stopped(&self, gap: f64, seconds: f64) -> &'static str {
        match gap <= self.options.gap {
            true => "",
            false if self.is_interrupted() => ", when interrupted",
            false if seconds > 0.5 * self.options.time.as_secs_f64() => {
                ": more --time may narrow it"
            }
            false => ", which is as far as the method goes",
        }
    }

    fn grounds(&self, proof: &Proof) -> String {
        match proof.tree().map(|tree| &tree.items[..]) {
            None => "the items' area".to_owned(),
            Some([item]) => format!("item {} alone", item + 1),
            Some(all) if all.len() == self.instance.items().len() => {
                format!("branch and bound on all {} items", all.len())
            }
            Some(some) => format!("branch and bound on the {} largest items", some.len()),
        }
    }
}

impl fmt::Display for LowerBound {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.summary(self.seconds))
    }
}
