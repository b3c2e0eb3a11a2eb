//! Numbers as people and programs spell them, for every format.

use super::text::{DATE, is_comment, line_at, narrow, trim};
use crate::formats::ambiguity::{Remedy, Setting};
use crate::formats::error::{Parsed, ambiguous, malformed};
use crate::problem::limits::MAX_DIGITS;
use crate::problem::rounding::exactly;
use crate::problem::{Invalid, Item, Number, excerpt};

pub const DECIMAL_FLAG: [Remedy; 2] = [Setting::Decimal.to("comma"), Setting::Decimal.to("point")];

/// What parts a number's whole digits from its fractional ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

impl DecimalMark {
    /// The mark itself, and the letter that may then group thousands.
    fn letters(self) -> (char, char) {
        if self == Self::Point { ('.', ',') } else { (',', '.') }
    }
}

/// Reads one file's numbers, and gathers what they show of its decimal mark.
///
/// `1,234` alone shows nothing. It is read as a decimal for the time being, and
/// [`Self::second_reading`] says at the end whether that stands.
#[derive(Default)]
pub struct Numerals {
    given: Option<DecimalMark>,
    /// The first numbers that can only have a decimal point, and only a decimal comma.
    sure_point: Option<String>,
    sure_comma: Option<String>,
    /// The first numbers like `1.234`, and like `1,234`.
    unsure_point: Option<String>,
    unsure_comma: Option<String>,
}

impl Numerals {
    pub fn new(given: Option<DecimalMark>) -> Self {
        Self { given, ..Self::default() }
    }

    pub fn read(&mut self, written: &str) -> Result<Number, Invalid> {
        if self.given != Some(DecimalMark::Comma)
            && let Ok(number) = written.parse()
        {
            if self.sure_point.is_none() {
                self.observe(written);
            }
            return Ok(number);
        }
        let text = respell(written)?;
        let mark = self.given.or(self.observe(&text)).unwrap_or(DecimalMark::Point);
        let not_a_number = || Invalid::NotANumber(excerpt(trim(written)));
        let plain = with_decimal_point(&text, mark).ok_or_else(not_a_number)?;
        plain.parse().map_err(|invalid| match invalid {
            Invalid::NotANumber(_) => not_a_number(),
            other => other,
        })
    }

    /// Records what a number shows, and returns the mark to read it with.
    fn observe(&mut self, text: &str) -> Option<DecimalMark> {
        // A row's number may be written `1.` beside decimal commas.
        let last = text.trim_end_matches('.').rfind(['.', ','])?;
        let letter = char::from(text.as_bytes()[last]);
        let repeated = !text.contains('/') && text[..last].contains(letter);
        let is_comma = (letter == ',') != repeated;
        let first = match (is_comma, !repeated && is_grouped(text, letter)) {
            (true, true) => &mut self.unsure_comma,
            (true, false) => &mut self.sure_comma,
            (false, true) => &mut self.unsure_point,
            (false, false) => &mut self.sure_point,
        };
        first.get_or_insert_with(|| excerpt(text));
        Some(if is_comma { DecimalMark::Comma } else { DecimalMark::Point })
    }

    /// A number like `1,234` whose meaning is still open.
    pub fn open_question(&self) -> Option<&str> {
        self.unsure_comma.as_deref().filter(|_| self.given.is_none() && self.sure_comma.is_none())
    }

    /// Whether every point so far is in a number like `1.234`, and might group thousands.
    pub fn has_only_open_points(&self) -> bool {
        self.given.is_none() && self.unsure_point.is_some() && self.sure_point.is_none()
    }

    /// Whether the file must be read again, since its commas turned out to group thousands.
    pub fn second_reading(&self) -> bool {
        self.open_question().is_some() && self.sure_point.is_some()
    }

    /// Refuses a file whose numbers leave the mark open, or disagree about it.
    pub fn check(&self, text: &str) -> Parsed<()> {
        let point = self.sure_point.as_ref().or(self.unsure_point.as_ref());
        let (number, fault) = match (self.open_question(), &self.sure_comma, point) {
            (Some(number), ..) => {
                let what = format!("the comma in `{number}` may mark decimals or thousands");
                (number, ambiguous(what, DECIMAL_FLAG))
            }
            (None, Some(comma), Some(point)) if self.given.is_none() => {
                let what = format!("`{comma}` has a decimal comma, but `{point}` has a point");
                let fault = match self.sure_point {
                    Some(_) => malformed(what + ": use one mark throughout"),
                    None => ambiguous(
                        what + ", which may mark thousands",
                        [Setting::Decimal.to("comma")],
                    ),
                };
                (point.as_str(), fault)
            }
            _ => return Ok(()),
        };
        Err(match text.find(number.trim_start_matches('-').trim_end_matches('…')) {
            Some(offset) => fault.at(line_at(text, offset)),
            None => fault,
        })
    }
}

/// Drops quotes and Mathematica's precision marks, and unifies signs and exponents.
fn respell(written: &str) -> Result<String, Invalid> {
    let text = trim(trim(written).trim_matches(['"', '\'', '“', '”', '‘', '’']));
    if text.len() > 8 * MAX_DIGITS {
        return Err(Invalid::TooManyDigits(excerpt(text)));
    }
    let text: String = text.chars().map(narrow).collect();
    let text = text.replace(['−', '–', '‐', '‑'], "-").replace('⁄', "/");
    // The power would bind to the denominator, though 1/2*10^1 is 5.
    if text.split_once('/').is_some_and(|(_, below)| below.contains("10^")) {
        return Err(Invalid::NotANumber(excerpt(&text)));
    }
    let text = text.replace("*^", "e").replace("*10^", "e").replace("×10^", "e");
    let text = match text.split_once('`') {
        Some((digits, rest)) => {
            digits.to_owned() + rest.trim_start_matches(|c: char| "`.0123456789".contains(c))
        }
        None => text,
    };
    Ok(text.split('/').map(trim).collect::<Vec<_>>().join("/").replace(['d', 'D'], "e"))
}

/// Whether `text` is a whole number like `12,345,678`, with `separator` for the commas.
pub fn is_grouped(text: &str, separator: char) -> bool {
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    text.trim_start_matches(['+', '-']).split_once(separator).is_some_and(|(first, rest)| {
        (1..=3).contains(&first.len())
            && digits(first)
            && !first.starts_with('0')
            && rest.split(separator).all(|group| group.len() == 3 && digits(group))
    })
}

fn with_decimal_point(text: &str, mark: DecimalMark) -> Option<String> {
    let (decimal, thousands) = mark.letters();
    let is_whole = |digits: &&str| !digits.contains(['.', ',', 'e', 'E']);
    let text = text.strip_suffix('.').filter(is_whole).unwrap_or(text);
    let (whole, rest) = text.split_at(text.find(decimal).unwrap_or(text.len()));
    let separators = [thousands, ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];
    let whole = match separators.into_iter().find(|separator| is_grouped(whole, *separator)) {
        Some(separator) => whole.replace(separator, ""),
        None => whole.to_owned(),
    };
    let joined = whole + rest;
    (!joined.contains(thousands)).then(|| joined.replace(decimal, "."))
}

/// Whether a cell is meant as a number, even if it is one that will be refused.
pub fn is_numeral(cell: &str) -> bool {
    !matches!(Numerals::default().read(cell), Err(Invalid::NotANumber(_)))
        && cell.len() < 8 * MAX_DIGITS
}

/// The degrees in an angle that is written with its unit: `30°`, `30 Degree`, `Pi/4`, `(-3*Pi)/4`.
pub fn degrees_in(written: &str) -> Option<Number> {
    // Without its space, the mixed number `22 1/2` would be 221/2.
    let is_mixed = || {
        let parts = written.split([' ', '(', ')']).filter(|part| !part.is_empty());
        let is_digit = |letter: char| letter.is_ascii_digit() || letter == '.';
        parts
            .clone()
            .zip(parts.skip(1))
            .any(|(one, next)| one.ends_with(is_digit) && next.starts_with(is_digit))
    };
    if written.len() > 2 * MAX_DIGITS || written.contains("/(") || is_mixed() {
        return None;
    }
    let text = written.to_lowercase().replace([' ', '(', ')'], "").replace('−', "-");
    let units = [("degree", 1), ("°", 1), ("\\[pi]", 180), ("pi", 180), ("π", 180)];
    let ((factor, divisor), degrees) =
        units.into_iter().find_map(|(unit, degrees)| Some((text.split_once(unit)?, degrees)))?;
    let factor: Number = match factor {
        "" | "-" => format!("{factor}1").parse(),
        _ => factor.trim_end_matches('*').parse(),
    }
    .ok()?;
    let divisor = divisor.is_empty().then_some("1").or(divisor.strip_prefix('/'))?;
    let share: Number = format!("{degrees}/{divisor}").parse().ok()?;
    exactly(&(factor.exact() * share.exact())).ok()
}

/// Reads the value of `--radius`.
pub fn parse_radius(text: &str) -> Result<Number, Invalid> {
    let radius: Number = respell(text)?.parse()?;
    // A file may hold points, but making every item one would prove nothing.
    if radius.is_zero() {
        return Err(Invalid::NotPositive { key: "r", value: excerpt(radius.text()) });
    }
    Item::circle(radius.clone()).map(|_| radius)
}

/// A number's value, if it is exactly a whole one that is not negative. Huge ones saturate.
pub fn whole(number: &Number) -> Option<u64> {
    let exactly = || number.value() >= 0.0 && number.exact().is_integer();
    number.text().parse().ok().or_else(|| exactly().then_some(number.value() as u64))
}

/// Whether a cell is a number or stands for one, as `1O.5`, `12mm` and a spreadsheet's `#N/A` do.
pub fn looks_numeric(cell: &str) -> bool {
    let digits = cell.trim_start_matches(['-', '−', '+', '.', '(', '[', '{', '"', '\'', '~', '≈']);
    digits.starts_with(char::is_numeric)
        || cell.starts_with('#') && !is_comment(cell)
        || cell == DATE
        || is_numeral(cell)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn angles_may_carry_their_unit() {
        for (written, degrees) in [
            ("Pi/4", "45"),
            ("(-3*Pi)/4", "-135"),
            ("-π", "-180"),
            ("1/2 Pi", "90"),
            ("7.5°", "7.5"),
        ] {
            assert_eq!(degrees_in(written).unwrap().text(), degrees);
        }
        for written in ["1/(4 Pi)", "4/Pi", "Pi+1", "2*3*Pi", "Pi/0", "spin", "22 1/2°", "2(3)Pi"]
        {
            assert_eq!(degrees_in(written), None, "{written}");
        }
    }

    #[test]
    fn each_spelling_keeps_its_digits() {
        for (written, text) in [
            (" \"1.\" ", "1"),
            (".5", "0.5"),
            ("1D-3", "1e-3"),
            ("1.5*^-3", "1.5e-3"),
            ("0.25`20.*^2", "0.25e2"),
            ("−1 / 3", "-1/3"),
            ("－０．５", "-0.5"),
            ("0,50", "0.50"),
            ("1,5E−2", "1.5E-2"),
            ("1.234,5", "1234.5"),
            ("1,234.5", "1234.5"),
            ("1,234,567", "1234567"),
            ("1\u{202f}234,5", "1234.5"),
        ] {
            assert_eq!(Numerals::default().read(written).unwrap().text(), text, "{written}");
        }
        for written in
            ["1,2,3", "1.2.3", "12,34.5", "1 2", "50%", "0x10", "", "1e", "d", "1/2*10^1", "1.."]
        {
            assert!(Numerals::default().read(written).is_err(), "{written}");
        }
    }
}
