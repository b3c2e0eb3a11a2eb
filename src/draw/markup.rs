//! Text and numbers for SVG, and the templates of HTML pages.

use std::fmt::{self, Display};
use std::io::{self, Write};

use minijinja::value::Serde;
use minijinja::{Environment, HtmlEscape, UndefinedBehavior};
use serde::Serialize;

use crate::geometry::Vector;
use crate::problem::digits::shortest;

/// The templates, by the names that they include each other by.
const TEMPLATES: [(&str, &str); 4] = [
    ("page.html", include_str!("../../templates/pages/page.html")),
    ("packing.html", include_str!("../../templates/pages/packing.html")),
    ("viewer.js", include_str!("../../templates/pages/viewer.js")),
    ("report.html", include_str!("../../templates/pages/report.html")),
];

/// Fills a template of `templates/pages`. Every value is escaped unless the template says `safe`.
pub fn write_page(sink: &mut dyn Write, name: &str, values: impl Serialize) -> io::Result<()> {
    let mut pages = Environment::new();
    pages.set_undefined_behavior(UndefinedBehavior::Strict);
    let rendered = TEMPLATES
        .iter()
        .try_for_each(|(name, source)| pages.add_template(name, source))
        .and_then(|()| pages.get_template(name)?.render(Serde(values)));
    writeln!(sink, "{}", rendered.map_err(io::Error::other)?)
}

/// A user's words as XML text. XML has no way to write most control characters.
pub struct Text<'a>(pub &'a str);

impl Display for Text<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let unwritable =
            |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
        HtmlEscape(&self.0.replace(unwritable, "\u{fffd}")).fmt(formatter)
    }
}

/// A length in a picture's units, to a fixed number of decimals and without trailing zeros.
pub struct Length(pub f64);

impl Display for Length {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        // Viewers compute in single precision, so more decimals would show nothing.
        formatter.write_str(&shortest((self.0 * 1e5).round() / 1e5))
    }
}

/// A point in a picture's units, as path data.
pub struct Point(pub Vector);

impl Display for Point {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} {}", Length(self.0.x), Length(self.0.y))
    }
}

/// Path data for a closed polygon.
pub fn polygon(corners: &[Vector]) -> String {
    let steps = corners
        .iter()
        .enumerate()
        .map(|(index, &corner)| format!("{}{}", if index == 0 { 'M' } else { 'L' }, Point(corner)));
    steps.chain(corners.first().map(|_| "Z".to_owned())).collect()
}
