//! What a column of a table holds, by its heading or by `--columns`.

use super::field::{Field, is_rule, other_key, unknown_item_key};
use crate::formats::error::{Cause, malformed};
use crate::formats::syntax::{Line, cells_by, fold, looks_numeric, trim};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Column {
    Of(Field),
    /// These two are `a` and `b`, once it is settled whether they are whole axes or halves.
    Major,
    Minor,
    /// A key of a polygon, or an item's rule.
    Key(&'static str),
    /// The `clearance` or the `margin`, which count only beside `Version`.
    Gap(&'static str),
    /// The rows' own numbers.
    Index,
    /// A word for the item's shape, which must be one of ours.
    Shape,
    /// A third coordinate, which must be zero.
    Z,
    Container,
    /// The drawing that holds the parts of a row with no size.
    File,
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
        let (name, unit) = (heading.split_once(['(', '[']))
            .or_else(|| Some((heading.strip_suffix('%')?, "%")))
            .unwrap_or((heading, ""));
        let unit = trim(unit.trim_end_matches([')', ']', ' '])).to_lowercase();
        // Names are compared without their symbols, but a unit such as % is nothing else.
        let is_symbol = fold(&unit).is_empty() && !matches!(unit.as_str(), "" | "-");
        match (Self::named(heading), Self::named(name)) {
            (whole, _) if whole != Self::Unknown && !is_symbol => (whole, None),
            // An angle in some other unit is not to be taken for radians.
            (_, Self::Of(Field::Theta | Field::Angle)) => (Self::Unknown, None),
            (_, column) => (column, Some(unit).filter(|unit| !unit.is_empty())),
        }
    }

    pub fn is_length(self) -> bool {
        use Field::{A, B, Diameter, R, X, Y};
        matches!(self, Self::Of(R | Diameter | A | B | X | Y) | Self::Major | Self::Minor)
            || matches!(self, Self::Key(key) if key != "sides" && !is_rule(key))
    }

    pub fn is_angle(self) -> bool {
        matches!(self, Self::Of(field) if field.is_angle())
    }

    /// The field that it fills.
    pub fn field(self) -> Option<Field> {
        match self {
            Self::Of(field) => Some(field.kept_as()),
            Self::Major => Some(Field::A),
            Self::Minor => Some(Field::B),
            _ => None,
        }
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
            other => Self::of_axis(other),
        })
    }

    fn of_axis(folded: &str) -> Self {
        match folded.replace("axis", "").trim_end_matches("length") {
            // The second of each is OpenCV's, whose angle is that of the width.
            "major" | "sizewidth" => Self::Major,
            "minor" | "sizeheight" => Self::Minor,
            _ => Self::Unknown,
        }
    }
}

/// Whether a heading is that of [`Column::File`], in a parts list.
pub fn names_file(heading: &str) -> bool {
    matches!(fold(heading).as_str(), "file" | "filename")
}

/// Whether any of a table's columns holds a polygon's key.
pub fn lists_polygons(columns: &[Column]) -> bool {
    columns.iter().any(|column| matches!(column, Column::Key(key) if !is_rule(key)))
}

/// The order of a table's columns.
#[derive(Clone, Debug, PartialEq)]
pub struct Columns(pub Vec<Column>);

/// Reads the value of `--columns`, such as `index,x,y,r`. `_` stands for a column to skip.
pub fn parse_columns(list: &str) -> Result<Columns, Cause> {
    let column = |name: &str| match Column::named(name) {
        Column::Unknown if names_file(name) => Ok(Column::File),
        Column::Unknown if fold(name).is_empty() => Ok(Column::Ignored),
        Column::Unknown => {
            other_key(name).map(Column::Key).ok_or_else(|| unknown_item_key(name).cause)
        }
        column => Ok(column),
    };
    let names = list.split([',', ' ']).filter(|name| !name.is_empty());
    match names.map(column).collect::<Result<Vec<_>, _>>()? {
        columns if columns.is_empty() => Err(malformed("list the columns, as in x,y,r").cause),
        columns => Ok(Columns(columns)),
    }
}

impl Columns {
    /// One of our own lists of columns.
    pub fn known(order: &str) -> Vec<Column> {
        parse_columns(order).expect("a known order").0
    }

    /// Whether some cells are a row of these columns: as many, and numbers under the lengths.
    pub fn fit(&self, cells: &[impl AsRef<str>]) -> bool {
        let cell = |at: usize| cells.get(at).map_or("", AsRef::as_ref);
        let places = || (0..self.0.len()).filter(|at| self.0[*at].is_length());
        let is_value = |at| cell(at).is_empty() || looks_numeric(cell(at));
        let last = self.0.iter().rposition(|column| !column.is_label()).unwrap_or(0);
        cells.len() > last
            && places().all(is_value)
            && places().any(|at| !cell(at).is_empty())
            && (self.0.len()..cells.len()).all(|at| !looks_numeric(cell(at)))
    }

    /// The delimiter by which most of some lines are rows, unless as many are plain rows.
    pub fn delimiter<'a>(&self, lines: impl Iterator<Item = Line<'a>> + Clone) -> Option<u8> {
        let rows = |delimiter: &Option<u8>| {
            let has_it =
                |line: &Line| delimiter.is_none_or(|it| line.text.contains(char::from(it)));
            let start = lines.clone().take(300).filter(has_it);
            start.filter(|line| self.fit(&cells_by(*delimiter, line.text))).count()
        };
        [Some(b'|'), Some(b','), Some(b';'), Some(b'\t'), None].into_iter().max_by_key(rows)?
    }
}
