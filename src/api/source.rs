//! Where an instance or a packing came from.

use serde_json::{Value, json};

use crate::formats::{Account, Spelling, alternatives};
use crate::problem::{ExactShape, Item, Number, Packing, SharpPolygon};
use crate::verify::{Report, Verdict, verify};

/// An input's name, and what its reader had to say. Reports repeat these.
#[derive(Clone, Debug, Default)]
pub struct Source {
    /// The path as it was given, with `#2` for the second of its several packings, or `kpc:N`.
    pub name: Option<String>,
    /// Each thing that was inferred or left out.
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
    /// The reader's own account. Its warnings are among those above.
    pub account: Account,
}

impl Source {
    /// A report's `reading`.
    pub fn reading_json(&self) -> Value {
        let Account { format, assumed, .. } = &self.account;
        let unused: Vec<&str> = self.account.unused().collect();
        json!({"format": format.map(|it| it.to_string()), "assumed": assumed, "unused": unused})
    }

    /// Such as `26 circles; 1 column unused`, if anything was assumed or unused.
    pub fn read_as(&self, items: &[Item]) -> Option<String> {
        let summary = self.account.summary()?;
        let mut kinds: Vec<(&str, usize)> = Vec::new();
        for noun in items.iter().map(noun) {
            match kinds.iter_mut().find(|(own, _)| *own == noun) {
                Some((_, count)) => *count += 1,
                None => kinds.push((noun, 1)),
            }
        }
        let counted =
            |(noun, count)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        Some(format!(
            "{}; {summary}",
            kinds.into_iter().map(counted).collect::<Vec<_>>().join(", ")
        ))
    }

    /// For a violated packing, a sentence on each other common convention under which it is valid.
    pub fn hints(&self, packing: &Packing, report: &Report) -> Vec<String> {
        let others = (report.verdict == Verdict::Violated).then(|| alternatives(&self.account));
        let hints = others.into_iter().flatten().filter_map(|(remedy, document)| {
            let other = document.packing().filter(|it| it.items().len() == report.items)?;
            let instance =
                other.instance().clone().with_spacing(packing.instance().spacing().clone());
            let other = Packing::new(instance, other.placements().to_vec()).ok()?;
            let verdict = verify(&other, Some(&report.tolerance)).verdict;
            (verdict <= Verdict::WithinTolerance)
                .then(|| format!("with {} it would be {verdict}", remedy.spelled(Spelling::Flags)))
        });
        hints.collect()
    }
}

fn noun(item: &Item) -> &'static str {
    match item.shape() {
        _ if item.radius().is_some() => "circle",
        ExactShape::Egg(egg) if egg.t().is_zero() && egg.p().equals(&Number::TWO) => "ellipse",
        ExactShape::Egg(_) => "egg",
        ExactShape::Outline(_) => "outline",
        ExactShape::Polygon(polygon) => match polygon.sharp() {
            SharpPolygon::Rectangle { .. } => "rectangle",
            SharpPolygon::Regular { sides: 4, .. } => "square",
            _ => "polygon",
        },
    }
}
