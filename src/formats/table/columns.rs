//! What each column of a table holds: from a heading, from `--columns`, or from its numbers.

use super::cells::OnRow;
use crate::formats::error::{Cause, Fault, Parsed, ambiguous, malformed};
use crate::formats::field::{Field, fold, unknown_key};
use crate::formats::numeral::{Numerals, degrees_in, whole};
use crate::formats::reading::{Reading, TOO_MANY_ITEMS};
use crate::formats::text::trim;
use crate::problem::limits::MAX_ITEMS;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Column {
    Of(Field),
    /// The rows' own numbers.
    Index,
    /// A word for the item's shape, which must be one of ours.
    Shape,
    /// A third coordinate, which must be zero.
    Z,
    Container,
    /// These three are our own CSV's, and count only beside `Version`.
    Title,
    Rows,
    Version,
    /// A word for the kind of item, which may or may not be its shape.
    Kind,
    /// Its heading means nothing to us.
    Unknown,
    /// It is known to add nothing, or the user has said to skip it.
    Ignored,
}

impl Column {
    /// The column that a heading stands for, and the unit that it gives in brackets.
    pub fn of_heading(heading: &str) -> (Self, Option<String>) {
        let (name, unit) = heading.split_once(['(', '[']).unwrap_or((heading, ""));
        let unit = trim(unit.trim_end_matches([')', ']', ' '])).to_lowercase();
        // Names are compared without their symbols, but a unit such as % is nothing else.
        let is_symbol = fold(&unit).is_empty() && !matches!(unit.as_str(), "" | "-");
        match (Self::named(heading), Self::named(name)) {
            (whole, _) if whole != Self::Unknown && !is_symbol => (whole, None),
            // An angle in some other unit is not to be taken for radians.
            (_, Self::Of(Field::Theta)) => (Self::Unknown, None),
            (_, column) => (column, Some(unit).filter(|unit| !unit.is_empty())),
        }
    }

    pub fn is_length(self) -> bool {
        use Field::{A, B, Diameter, R, X, Y};
        matches!(self, Self::Of(R | Diameter | A | B | X | Y))
    }

    pub fn is_unread(self) -> bool {
        matches!(self, Self::Kind | Self::Unknown | Self::Ignored)
    }

    /// Whether its cells may be any text.
    pub fn is_label(self) -> bool {
        self.is_unread() || self == Self::Of(Field::Name)
    }

    fn named(name: &str) -> Self {
        Field::named(name).map(Self::Of).unwrap_or_else(|| match fold(name).as_str() {
            "index" | "i" | "id" | "idx" | "no" | "nr" | "number" | "item" | "circle" | "egg" => {
                Self::Index
            }
            "shape" => Self::Shape,
            "z" | "zc" | "cz" | "zcoord" => Self::Z,
            "container" => Self::Container,
            "title" => Self::Title,
            "rows" => Self::Rows,
            "ovalpackformat" => Self::Version,
            "type" | "kind" => Self::Kind,
            _ => Self::Unknown,
        })
    }
}

/// The order of a table's columns.
#[derive(Clone, Debug, PartialEq)]
pub struct Columns(pub(in crate::formats) Vec<Column>);

/// Reads the value of `--columns`, such as `index,x,y,r`. `_` stands for a column to skip.
pub fn parse_columns(list: &str) -> Result<Columns, Cause> {
    let column = |name: &str| match Column::named(name) {
        Column::Unknown if fold(name).is_empty() => Ok(Column::Ignored),
        Column::Unknown => Err(unknown_key(name, &Field::KEYS).cause),
        column => Ok(column),
    };
    let names = list.split([',', ' ']).filter(|name| !name.is_empty());
    match names.map(column).collect::<Result<Vec<_>, _>>()? {
        columns if columns.is_empty() => Err(malformed("list the columns, as in x,y,r").cause),
        columns => Ok(Columns(columns)),
    }
}

/// What a column's numbers have in common.
#[derive(Clone, Copy)]
pub struct Traits {
    positive: bool,
    whole: bool,
    even: bool,
    /// Whole numbers that rise from 0 or 1, as row numbers do.
    counting: bool,
    previous: Option<u64>,
}

impl Traits {
    const ANY: Self =
        Self { positive: true, whole: true, even: true, counting: true, previous: None };

    fn observe(&mut self, positive: bool, value: Option<u64>) {
        self.positive &= positive;
        self.whole &= value.is_some();
        self.even &= value.is_some_and(|value| value % 2 == 0);
        self.counting &= value.is_some_and(|now| self.previous.map_or(now <= 1, |was| now > was));
        self.previous = value;
    }

    fn suit(&self, column: Column) -> bool {
        match column {
            Column::Index => self.counting,
            Column::Of(Field::R | Field::A | Field::B) => self.positive,
            Column::Of(Field::P) => self.positive && self.even,
            _ => true,
        }
    }
}

/// Visits every row of a table, and can do so again.
pub type Rows<'r> = dyn Fn(&mut OnRow) -> Parsed<()> + 'r;

/// The traits of each column. Every cell must be a number, and every row as wide as the first.
pub fn survey(rows: &Rows, reading: &Reading) -> Parsed<Vec<Traits>> {
    let mut numerals = Numerals::new(reading.options.decimal);
    let (mut columns, mut count) = (Vec::new(), 0);
    rows(&mut |_, cells| {
        count += 1;
        if count > MAX_ITEMS {
            return Err(TOO_MANY_ITEMS.into());
        }
        if count == 1 {
            columns = vec![Traits::ANY; cells.len()];
        }
        check_width(cells.len(), columns.len())?;
        if cells.contains(&"") {
            return Err(ambiguous("a cell is empty, and no header names the columns", "--columns"));
        }
        for (traits, cell) in columns.iter_mut().zip(cells) {
            let number = numerals.read(cell).or_else(|invalid| degrees_in(cell).ok_or(invalid))?;
            let positive = !number.is_zero() && !number.text().starts_with('-');
            traits.observe(positive, traits.whole.then(|| whole(&number)).flatten());
        }
        Ok(())
    })?;
    Ok(columns)
}

pub fn check_width(found: usize, expected: usize) -> Parsed<()> {
    let advice = match found.cmp(&expected) {
        std::cmp::Ordering::Equal => return Ok(()),
        std::cmp::Ordering::Less => "is a value missing, or the file cut off?",
        std::cmp::Ordering::Greater => "does a value hold the delimiter?",
    };
    Err(malformed(format!("the row has {found} values where {expected} are expected: {advice}")))
}

/// The orders that bare numbers come in.
const ORDERS: [&str; 16] = [
    "r",
    "x,y",
    "a,b",
    "index,r",
    "x,y,r",
    "r,x,y",
    "index,x,y",
    "index,x,y,r",
    "index,r,x,y",
    "a,b,p,t",
    "a,b,x,y,theta",
    "x,y,a,b,theta",
    "a,b,p,t,x,y",
    "index,x,y,a,b,theta",
    "a,b,p,t,x,y,theta",
    "index,a,b,p,t,x,y,theta",
];

/// The one order that the numbers allow. `customary` are the format's own, which go first.
pub fn infer(traits: &[Traits], customary: &[&str], reading: &mut Reading) -> Parsed<Columns> {
    let columns = |order: &str| parse_columns(order).expect("a known order");
    let is_as_wide = |order: &&str| order.split(',').count() == traits.len();
    let suits = |order: &&str| traits.iter().zip(columns(order).0).all(|(of, to)| of.suit(to));
    let mut orders: Vec<&str> = ORDERS.into_iter().filter(is_as_wide).filter(suits).collect();
    let is_centres = |order: &&str| matches!(*order, "x,y" | "index,x,y");
    if reading.options.radius.is_some() && orders.iter().any(is_centres) {
        orders.retain(is_centres);
    }
    match (customary.iter().copied().find(is_as_wide), &orders[..]) {
        (Some(order), _) | (None, &[order]) => {
            reading.note(format!("the columns were read as {}", order.replace(',', " ")));
            Ok(columns(order))
        }
        (None, []) => Err(unknown_order(traits.len())),
        (None, several) => {
            let what = format!("with no header, the columns could be {}", several.join(" or "));
            let radius =
                if several.iter().any(is_centres) { ", or --radius for centres" } else { "" };
            Err(ambiguous(what, format!("--columns, as in --columns {}{radius}", several[0])))
        }
    }
}

fn unknown_order(width: usize) -> Fault {
    let what = format!("nothing shows what the {width} columns hold, or a size is not positive");
    ambiguous(what, "--columns, as in --columns x,y,r")
}
