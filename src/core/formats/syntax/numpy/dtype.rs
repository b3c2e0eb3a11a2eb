//! NumPy's types of element, and their values as text.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;

use crate::formats::error::{Fault, Parsed, malformed};
use crate::formats::syntax::decimal::integer;
use crate::formats::syntax::tree::Node;
use crate::problem::digits::shortest;
use crate::problem::excerpt;
use crate::problem::rounding::{Round, rounded};

pub enum Dtype {
    Scalar(Scalar),
    /// A structured array's fields, in the order of their bytes.
    Fields(Vec<Member>),
}

pub struct Member {
    pub name: String,
    pub dtype: Dtype,
    /// Empty unless each record holds an array.
    pub shape: Vec<usize>,
}

pub struct Scalar {
    /// NumPy's letter for it.
    kind: char,
    size: usize,
    is_big_endian: bool,
}

pub fn bad_header() -> Fault {
    malformed("the array's header is damaged")
}

pub fn shape_of(tuple: &Node) -> Parsed<Vec<usize>> {
    // Python 2 wrote long integers with an L.
    let length = |node: &Node| node.text()?.trim_end_matches('L').parse().ok();
    let shape: Option<_> = tuple.children().map(length).collect();
    shape.filter(|_| tuple.is_list() && tuple.len() <= 32).ok_or_else(bad_header)
}

/// The number of elements. It saturates, and then no file has the bytes for them.
pub fn count_of(shape: &[usize]) -> usize {
    shape.iter().fold(1, |count, length| count.saturating_mul(*length))
}

impl Dtype {
    /// From the header's `descr`.
    pub fn of(descr: &Node) -> Parsed<Self> {
        let field = |entry: &Node| {
            let [name, dtype, shape @ ..] = entry.elements() else { return Err(bad_header()) };
            // A field with a title has both in a pair.
            let name = name.elements().last().unwrap_or(name).text().ok_or_else(bad_header)?.into();
            let shape = shape.first().map_or(Ok(Vec::new()), shape_of)?;
            Ok(Member { name, dtype: Self::of(dtype)?, shape })
        };
        match descr.text() {
            Some(code) => Scalar::of(code).map(Self::Scalar),
            None => descr.children().map(field).collect::<Parsed<_>>().map(Self::Fields),
        }
    }

    pub fn size(&self) -> usize {
        match self {
            Self::Scalar(scalar) => scalar.size,
            Self::Fields(fields) => fields.iter().map(Member::size).fold(0, usize::saturating_add),
        }
    }

    /// Whether it holds floats of less than double precision.
    pub fn has_short_floats(&self) -> bool {
        match self {
            Self::Scalar(scalar) => scalar.kind == 'f' && scalar.size < 8,
            Self::Fields(fields) => fields.iter().any(|field| field.dtype.has_short_floats()),
        }
    }
}

impl Member {
    pub fn size(&self) -> usize {
        self.dtype.size().saturating_mul(count_of(&self.shape))
    }
}

impl Scalar {
    /// From a code such as `<f8`.
    fn of(code: &str) -> Parsed<Self> {
        let mut letters = code.trim_start_matches(['<', '>', '|', '=']).chars();
        let kind = letters.next().ok_or_else(bad_header)?;
        let count = letters.as_str().split('[').next().and_then(|size| size.parse::<u32>().ok());
        let size = match (kind, count) {
            ('O', _) => {
                return Err(malformed(
                    "the array holds pickled Python objects, which are never loaded: save numbers, \
                     as with numpy.savez(file, centers=centers, radii=radii)",
                ));
            }
            ('c', _) => {
                return Err(malformed("the array is complex: save its real and imaginary parts"));
            }
            ('f', Some(size @ (2 | 4 | 8 | 12 | 16)))
            | ('i' | 'u' | 'b' | 'M' | 'm', Some(size @ (1 | 2 | 4 | 8)))
            | ('S' | 'V', Some(size)) => size as usize,
            ('U', Some(length)) => (length as usize).saturating_mul(4),
            _ => return Err(malformed(format!("the dtype `{}` is not read", excerpt(code)))),
        };
        Ok(Self { kind, size, is_big_endian: code.starts_with('>') })
    }

    fn bits(&self, bytes: &[u8]) -> u128 {
        let append = |bits: u128, byte: &u8| bits << 8 | u128::from(*byte);
        match self.is_big_endian {
            true => bytes.iter().fold(0, append),
            false => bytes.iter().rev().fold(0, append),
        }
    }

    /// One element's text, or `None` for padding and dates.
    ///
    /// A short float is widened first, which is exact. Its own shortest decimal may be 3e-8 away,
    /// which is enough to change a verdict at the default tolerance.
    pub fn text(&self, bytes: &[u8]) -> Parsed<Option<String>> {
        let bits = || self.bits(bytes);
        let float = |value: f64| match value.is_finite() {
            true => shortest(value).into(),
            false => value.to_string(),
        };
        Ok(Some(match (self.kind, self.size) {
            ('f', 2) => float(half_float(bits() as u16)),
            ('f', 4) => float(f32::from_bits(bits() as u32).into()),
            ('f', 8) => float(f64::from_bits(bits() as u64)),
            ('f', _) => long_double(bits())?,
            ('u', _) => bits().to_string(),
            ('i', size) => ((bits() << (128 - 8 * size)) as i128 >> (128 - 8 * size)).to_string(),
            ('b', _) => (bits() != 0).to_string(),
            ('S', _) => String::from_utf8_lossy(bytes).trim_end_matches('\0').into(),
            ('U', _) => {
                let codes = bytes.chunks(4).map(|code| self.bits(code) as u32);
                codes.take_while(|code| *code != 0).filter_map(char::from_u32).collect()
            }
            _ => return Ok(None),
        }))
    }
}

fn half_float(bits: u16) -> f64 {
    let (exponent, fraction) = (i32::from(bits >> 10 & 31), f64::from(bits & 1023));
    let size = match exponent {
        0 => fraction * 2f64.powi(-24),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        _ => (1024.0 + fraction) * 2f64.powi(exponent - 25),
    };
    if bits >> 15 == 1 { -size } else { size }
}

/// The shortest decimal of an x86 `longdouble`, which is 80 bits and padding.
///
/// Other processors save a 128-bit float under the same code. Its leading bits lie in the padding.
fn long_double(bits: u128) -> Parsed<String> {
    let (mantissa, power) = (bits as u64, (bits >> 64 & 0x7fff) as i32 - 16_383 - 63);
    let is_quadruple = ((bits >> 112 & 0x7fff) as i32 - 16_383).abs() < 400;
    match (mantissa, power) {
        (0, -16_446) if !is_quadruple => return Ok("0".into()),
        (0x8000_0000_0000_0000.., -1_000..1_000) => {}
        _ => return Err(malformed("this longdouble is not read: save the array as float64")),
    }
    let unit: BigRational = integer(2).pow(power);
    let sign = if bits >> 79 & 1 == 1 { -1 } else { 1 };
    let value = integer(BigInt::from(mantissa) * sign) * &unit;
    // The floats below a power of two are twice as dense.
    let reach = unit / integer(if mantissa.is_power_of_two() { 4 } else { 2 });
    let mut places = -(f64::from(power + 64) * std::f64::consts::LOG10_2) as i32 - 1;
    loop {
        let decimal = rounded(&value, places, Round::Nearest)?;
        if (decimal.exact() - &value).abs() < reach {
            return Ok(decimal.to_string());
        }
        places += 1;
    }
}
