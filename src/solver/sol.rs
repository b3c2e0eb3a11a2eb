//! The .sol format, in which a solver hands back its point. It comes as text or as binary records.

use std::fmt;

use crate::problem::excerpt;

/// The size of a model, which a .sol repeats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sizes {
    pub variables: usize,
    pub constraints: usize,
}

impl fmt::Display for Sizes {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} variables and {} constraints", self.variables, self.constraints)
    }
}

/// What a solver claims, as AMPL's `solve_result_num`. It proves nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Status(pub Option<i32>);

impl Status {
    pub fn claims_success(self) -> bool {
        matches!(self.0, Some(0..100))
    }
}

impl fmt::Display for Status {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Some(code) = self.0 else { return formatter.write_str("no status") };
        let meaning = match code {
            1 => "solved to an acceptable level",
            0..100 => "solved",
            100..200 => "solved, with doubts",
            200..300 => "infeasible",
            300..400 => "diverging",
            400..500 => "stopped at a limit",
            500..1000 => "failed",
            _ => "unknown",
        };
        write!(formatter, "status {code} ({meaning})")
    }
}

/// Why a .sol gives no point.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum SolError {
    #[error("it has no `Options` line, so it is cut off or is no .sol file")]
    NoOptions,
    #[error("it is cut off before the end of {0}")]
    CutOff(&'static str),
    #[error("line {line}: expected {expected}, not `{found}`")]
    BadLine { line: usize, expected: &'static str, found: String },
    #[error("it is a binary .sol whose record of {0} is cut off or damaged")]
    BadRecord(&'static str),
    #[error("it answers a model of {found}, but this model has {expected}")]
    OtherModel { found: Sizes, expected: Sizes },
    #[error("it has {present} of the model's {expected} {block}")]
    PartialBlock { block: &'static str, present: usize, expected: usize },
    #[error("it holds no point, only {status} and the message `{message}`")]
    NoPoint { status: Status, message: String },
    #[error("the value of variable {index} is {value}, which is not finite")]
    NotFinite { index: usize, value: f64 },
}

/// A solver's answer, with a finite value for each variable.
#[derive(Clone, Debug, PartialEq)]
pub struct Sol {
    pub message: String,
    /// In the order of the .nl file's columns.
    pub values: Vec<f64>,
    pub status: Status,
}

impl Sol {
    /// Reads the answer to a model of the `expected` size. Duals and suffixes are passed over.
    pub fn parse(bytes: &[u8], expected: Sizes) -> Result<Self, SolError> {
        let mut sol = match Records::open(bytes) {
            Some(records) => parse_binary(records, expected)?,
            None => parse_text(&decode(bytes), expected)?,
        };
        // The AMPL Solver Library starts a message with backspaces, to erase its banner.
        let words = sol.message.split(|letter: char| letter.is_whitespace() || letter == '\x08');
        sol.message = words.filter(|word| !word.is_empty()).take(40).collect::<Vec<_>>().join(" ");
        if sol.values.is_empty() {
            return Err(SolError::NoPoint { status: sol.status, message: sol.message });
        }
        match sol.values.iter().position(|value| !value.is_finite()) {
            Some(index) => Err(SolError::NotFinite { index: index + 1, value: sol.values[index] }),
            None => Ok(sol),
        }
    }
}

const OPTIONS: &str = "the options";
const DUALS: &str = "the dual values";
const VALUES: &str = "the variables' values";

/// The four sizes that follow the options.
struct Header {
    duals: usize,
    values: usize,
    /// Whether a float, `vbtol`, follows the sizes.
    has_tolerance: bool,
}

impl Header {
    fn read(
        mut next: impl FnMut() -> Result<i64, SolError>,
        expected: Sizes,
    ) -> Result<Self, SolError> {
        let mut count = next()?;
        let (mut read, mut has_tolerance) = (0, false);
        while read < count {
            read += 1;
            // A second option of 3 announces the float, which is counted as two options.
            if next()? == 3 && read == 2 {
                (count, has_tolerance) = (count - 2, true);
            }
        }
        let mut size = || next().map(|size| usize::try_from(size).unwrap_or(0));
        let (constraints, duals, variables, values) = (size()?, size()?, size()?, size()?);
        let found = Sizes { variables, constraints };
        if found != expected {
            return Err(SolError::OtherModel { found, expected });
        }
        for (block, present, expected) in
            [("dual values", duals, constraints), ("variables", values, variables)]
        {
            if present != 0 && present != expected {
                return Err(SolError::PartialBlock { block, present, expected });
            }
        }
        Ok(Self { duals, values, has_tolerance })
    }
}

/// Text whose lines end in `\n`. A byte-order mark may announce UTF-16.
fn decode(bytes: &[u8]) -> String {
    encoding_rs::UTF_8.decode(bytes).0.replace("\r\n", "\n").replace('\r', "\n")
}

fn parse_text(text: &str, expected: Sizes) -> Result<Sol, SolError> {
    let mut lines = (1..).zip(text.split_inclusive('\n')).filter(|line| !line.1.trim().is_empty());
    let mut message = String::new();
    loop {
        match lines.next().ok_or(SolError::NoOptions)? {
            (_, line) if line.trim() == "Options" => break,
            (_, line) => message.push_str(line),
        }
    }
    let header = Header::read(|| number(lines.next(), "a whole number", OPTIONS), expected)?;
    let mut floats = |count: usize, part| -> Result<Vec<f64>, SolError> {
        (0..count).map(|_| number(lines.next(), "a number", part)).collect()
    };
    floats(header.duals + usize::from(header.has_tolerance), DUALS)?;
    let values = floats(header.values, VALUES)?;
    let status = match lines.next() {
        Some((line, text)) => parse_status(line, text)?,
        None => Status(None),
    };
    Ok(Sol { message, values, status })
}

fn number<T: std::str::FromStr>(
    line: Option<(usize, &str)>,
    expected: &'static str,
    part: &'static str,
) -> Result<T, SolError> {
    // Without its newline, a number may have lost digits.
    let (line, text) = line.filter(|line| line.1.ends_with('\n')).ok_or(SolError::CutOff(part))?;
    let text = text.trim();
    text.parse().map_err(|_| SolError::BadLine { line, expected, found: excerpt(text) })
}

/// Reads the line after the values. One more number there means that all of them are shifted.
fn parse_status(line: usize, text: &str) -> Result<Status, SolError> {
    let mut words = text.split_whitespace();
    match words.next() {
        Some("objno") => Ok(Status(words.nth(1).and_then(|code| code.parse().ok()))),
        Some("suffix") => Ok(Status(None)),
        _ => Err(SolError::BadLine { line, expected: "`objno`", found: excerpt(text.trim()) }),
    }
}

/// Fortran records: each has its length, in four little-endian bytes, before and after it.
struct Records<'a>(&'a [u8]);

impl<'a> Records<'a> {
    fn open(bytes: &'a [u8]) -> Option<Self> {
        let rest = bytes.strip_prefix(b"\x06\0\0\0binary")?;
        Some(Self(rest.get(4..).unwrap_or_default()))
    }

    fn next(&mut self, part: &'static str) -> Result<&'a [u8], SolError> {
        let split = |bytes: &'a [u8]| {
            let (length, rest) = bytes.split_first_chunk::<4>()?;
            let (record, rest) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
            Some((record, rest.strip_prefix(length)?))
        };
        let (record, rest) = split(self.0).ok_or(SolError::BadRecord(part))?;
        self.0 = rest;
        Ok(record)
    }

    fn floats(&mut self, count: usize, part: &'static str) -> Result<Vec<f64>, SolError> {
        match self.next(part)?.as_chunks() {
            (floats, []) if floats.len() == count => {
                Ok(floats.iter().copied().map(f64::from_le_bytes).collect())
            }
            _ => Err(SolError::BadRecord(part)),
        }
    }
}

fn integers(record: &[u8]) -> impl Iterator<Item = i32> {
    record.as_chunks().0.iter().copied().map(i32::from_le_bytes)
}

fn parse_binary(mut records: Records, expected: Sizes) -> Result<Sol, SolError> {
    let mut message = String::new();
    while let line @ [_, ..] = records.next("the message")? {
        message.push_str(&String::from_utf8_lossy(line));
        message.push('\n');
    }
    let damaged = || SolError::BadRecord(OPTIONS);
    let mut options =
        integers(records.next(OPTIONS)?.strip_prefix(b"Options").ok_or_else(damaged)?);
    let header = Header::read(|| options.next().map(i64::from).ok_or_else(damaged), expected)?;
    records.floats(header.duals, DUALS)?;
    let values = records.floats(header.values, VALUES)?;
    let code = records.next("the status").ok().and_then(|record| integers(record).nth(1));
    Ok(Sol { message, values, status: Status(code) })
}

#[cfg(test)]
mod tests {
    use super::*;

    const SIZES: Sizes = Sizes { variables: 2, constraints: 1 };
    const GOOD: &str = " \n\x08\x08Ipopt 3.14.16: Optimal Solution Found\n\nOptions\n3\n1\n1\n0\n\
        1\n1\n2\n2\n-0.5\n0.1\n2.5e-300\nobjno 0 1\nsuffix 4 1 13 0 0\nipopt_zL_out\n0 1e-9\n";

    fn spoiled(from: &str, to: &str) -> Result<Sol, SolError> {
        assert!(GOOD.contains(from));
        Sol::parse(GOOD.replace(from, to).as_bytes(), SIZES)
    }

    #[test]
    fn values_follow_the_duals_in_every_form_of_the_header() {
        let message = "Ipopt 3.14.16: Optimal Solution Found".to_owned();
        let expected = Sol { message, values: vec![0.1, 2.5e-300], status: Status(Some(1)) };
        for (from, to) in [
            ("\n", "\n"),
            ("\n", "\r\n"),
            ("\n", "\r"),
            ("1\n1\n2\n2\n-0.5\n", "1\n0\n2\n2\n"),
            ("3\n1\n1\n0\n1\n1\n2\n2\n", "5\n1\n3\n0\n1\n1\n2\n2\n1e-6\n"),
            ("3\n1\n1\n0\n", "0\n"),
        ] {
            assert_eq!(spoiled(from, to).as_ref(), Ok(&expected), "{to:?}");
        }
    }

    #[test]
    fn utf_16_is_read() {
        let marked = format!("\u{feff}{GOOD}");
        let bytes: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(Sol::parse(&bytes, SIZES).unwrap().values, [0.1, 2.5e-300]);
    }

    #[test]
    fn a_missing_code_is_never_success() {
        for to in ["objno 0\n", ""] {
            assert_eq!(spoiled("objno 0 1\n", to).unwrap().status, Status(None));
        }
        assert!(!Status(None).claims_success() && !Status(Some(100)).claims_success());
    }

    #[test]
    fn each_fault_is_named() {
        for (from, to, message) in [
            ("Options", "options?", "no `Options` line"),
            ("0.1\n", "NaN\n", "variable 1 is NaN"),
            ("2.5e-300", "-Infinity", "variable 2 is -inf"),
            ("2.5e-300", "1e999", "variable 2 is inf"),
            ("0.1\n", "0,1\n", "line 14: expected a number, not `0,1`"),
            ("0.1\n", "", "line 15: expected a number, not `objno 0 1`"),
            ("0.1\n", "0.1\n0.2\n", "line 16: expected `objno`"),
            ("2\n2\n-", "3\n3\n-", "model of 3 variables and 1 constraints, but"),
            ("2\n2\n-", "2\n1\n-", "1 of the model's 2 variables"),
            ("2\n-0.5\n0.1\n2.5e-300\n", "0\n-0.5\n", "no point"),
        ] {
            let error = spoiled(from, to).unwrap_err().to_string();
            assert!(error.contains(message), "{error}");
        }
    }

    #[test]
    fn a_binary_file_is_read_unless_it_is_cut_off() {
        // The AMPL Solver Library wrote these bytes.
        let bytes = b"\x06\0\0\0binary\x06\0\0\0\x04\0\0\0done\x04\0\0\0\0\0\0\0\0\0\0\0\
            '\0\0\0Options\x03\0\0\0\x01\0\0\0\x01\0\0\0\0\0\0\0\
            \x01\0\0\0\x01\0\0\0\x02\0\0\0\x02\0\0\0'\0\0\0\
            \x08\0\0\0\0\0\0\0\0\0\x1c@\x08\0\0\0\
            \x10\0\0\0\x9a\x99\x99\x99\x99\x99\xb9?\0\0\0\0\0\0\x04\xc0\x10\0\0\0\
            \x08\0\0\0\0\0\0\0\x90\x01\0\0\x08\0\0\0";
        let sol =
            Sol { message: "done".into(), values: vec![0.1, -2.5], status: Status(Some(400)) };
        assert_eq!(Sol::parse(bytes, SIZES), Ok(sol));
        for length in 10..bytes.len() - 16 {
            assert!(matches!(Sol::parse(&bytes[..length], SIZES), Err(SolError::BadRecord(_))));
        }
    }

    #[test]
    fn a_file_cut_off_before_its_last_value_ends_is_refused() {
        for length in 0..GOOD.find("objno").unwrap() {
            assert!(Sol::parse(&GOOD.as_bytes()[..length], SIZES).is_err(), "{length}");
        }
    }
}
