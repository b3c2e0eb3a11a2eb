//! A table of several files' reports.

use crate::api::front::{figures, measure};
use crate::api::{Verdict, Verification};
use crate::cli::console::{Colour, Console, printable};
use crate::cli::output::{align, once_each};

/// A row for each of several files.
#[derive(Default)]
pub(super) struct Table {
    rows: Vec<(Vec<String>, Option<Verdict>)>,
    /// Each with its file's name.
    notes: Vec<(String, String)>,
}

impl Table {
    pub fn add(&mut self, name: &str, verification: &Verification, notes: &[String]) {
        let (name, report) = (printable(&name), verification.report());
        self.notes.extend(notes.iter().map(|note| (name.clone(), printable(note))));
        let row = vec![
            name,
            report.verdict().to_string(),
            report.violation().to_string(),
            report.item_count().to_string(),
            figures(report.fraction()),
            verification.container_in_brief(),
            report.sum_of_radii().map(measure).unwrap_or_default(),
        ];
        self.rows.push((row, Some(report.verdict())));
    }

    pub fn add_unread(&mut self, name: &str) {
        self.rows.push((vec![printable(&name), "error".to_owned()], None));
    }

    pub fn render(self, console: Console) -> String {
        let header =
            ["file", "verdict", "violation", "items", "fraction", "container", "sum of radii"];
        let (mut rows, verdicts): (Vec<_>, Vec<_>) = self.rows.into_iter().unzip();
        rows.insert(0, header.map(str::to_owned).to_vec());
        let mut lines = align(&rows);
        // Colour comes last, since its codes would upset the widths.
        for (line, verdict) in lines[1..].iter_mut().zip(verdicts) {
            if let Some(verdict) = verdict
                && let word = verdict.to_string()
                && let Some(start) = line.rfind(&word)
            {
                line.replace_range(start..start + word.len(), &paint(verdict, console));
            }
        }
        lines.extend(once_each(self.notes.iter().map(|(name, note)| (&**name, &**note))));
        lines.join("\n")
    }
}

/// A verdict in its colour.
pub(super) fn paint(verdict: Verdict, console: Console) -> String {
    let colour = match verdict {
        Verdict::Certified => Colour::Green,
        Verdict::WithinTolerance | Verdict::Undecided => Colour::Yellow,
        Verdict::Violated => Colour::Red,
    };
    console.paint(&verdict.to_string(), colour)
}
