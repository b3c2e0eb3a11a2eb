//! What bare columns hold, as far as their numbers show it.

use crate::formats::ambiguity::Setting;
use crate::formats::build::{Column, Columns, Field, Reading, check_width};
use crate::formats::error::{Fault, Parsed, TOO_MANY_ITEMS, ambiguous};
use crate::formats::infer::doubt::remarks::NAME_THE_COLUMNS;
use crate::formats::syntax::{Numerals, Rows, degrees_in, whole};
use crate::problem::limits::MAX_ITEMS;

/// What a column's numbers have in common.
#[derive(Clone, Copy)]
pub struct Traits {
    positive: bool,
    /// The number of zeros, less the number of other values.
    excess_of_zeros: i64,
    whole: bool,
    even: bool,
    /// Whole numbers that rise from 0 or 1, as row numbers do.
    counting: bool,
    previous: Option<u64>,
}

impl Traits {
    const ANY: Self = Self {
        positive: true,
        excess_of_zeros: 0,
        whole: true,
        even: true,
        counting: true,
        previous: None,
    };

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

    /// Whether a format's custom may be followed. Items allow more than a guess should: a column
    /// of mostly zeros is rather an angle or a z than a radius, and few odd numbers are a p.
    fn allow(&self, column: Column) -> bool {
        match column {
            Column::Of(Field::R) => self.excess_of_zeros <= 0,
            Column::Of(Field::P) => self.suit(column),
            _ => true,
        }
    }
}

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
            return Err(ambiguous(
                "a cell is empty, and no header names the columns",
                [Setting::Columns.choose("")],
            ));
        }
        for (traits, cell) in columns.iter_mut().zip(cells) {
            let number = numerals.read(cell).or_else(|invalid| degrees_in(cell).ok_or(invalid))?;
            let positive = !number.is_zero() && !number.text().starts_with('-');
            traits.excess_of_zeros += if number.is_zero() { 1 } else { -1 };
            traits.observe(positive, traits.whole.then(|| whole(&number)).flatten());
        }
        Ok(())
    })?;
    Ok(columns)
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

/// The orders of rows that `--item` gives their shape.
const POSE_ORDERS: [&str; 3] = ["x,y", "x,y,angle", "index,x,y,angle"];

/// The one order that the numbers allow. `customary` are the format's own, which go first.
pub fn infer_order(
    traits: &[Traits],
    customary: &[&str],
    reading: &mut Reading,
) -> Parsed<Columns> {
    let columns = |order: &str| Columns(Columns::known(order));
    let is_as_wide = |order: &&str| order.split(',').count() == traits.len();
    let suits = |order: &&str| traits.iter().zip(columns(order).0).all(|(of, to)| of.suit(to));
    if reading.options.item.is_some() {
        let order = POSE_ORDERS.into_iter().filter(is_as_wide).find(suits);
        let what = format!("--item is for poses, and the rows have {} columns", traits.len());
        let order = order.ok_or_else(|| ambiguous(what, NAME_THE_COLUMNS))?;
        reading.account.assume(format!("the columns were read as {}", order.replace(',', " ")));
        return Ok(columns(order));
    }
    let mut orders: Vec<&str> = ORDERS.into_iter().filter(is_as_wide).filter(suits).collect();
    let is_centres = |order: &&str| matches!(*order, "x,y" | "index,x,y");
    if reading.options.radius.is_some() && orders.iter().any(is_centres) {
        orders.retain(is_centres);
    }
    let allows = |order: &str| traits.iter().zip(columns(order).0).all(|(of, to)| of.allow(to));
    match (customary.iter().copied().find(is_as_wide), &orders[..]) {
        (Some(order), _) if !allows(order) => {
            let why = if order.contains('p') { "p is not even" } else { "most radii are 0" };
            Err(ambiguous(format!("the columns may not be {order}, as {why}"), NAME_THE_COLUMNS))
        }
        (Some(order), _) | (None, &[order]) => {
            reading.account.assume(format!("the columns were read as {}", order.replace(',', " ")));
            Ok(columns(order))
        }
        (None, []) => Err(unknown_order(traits.len())),
        (None, several) => {
            let what = format!("with no header, the columns could be {}", several.join(" or "));
            let mut remedies = vec![Setting::Columns.choose(" with the right one")];
            let has_centres = several.iter().any(is_centres);
            remedies.extend(has_centres.then_some(Setting::Radius.choose(" for centres")));
            Err(ambiguous(what, remedies))
        }
    }
}

fn unknown_order(width: usize) -> Fault {
    let what = format!("nothing shows what the {width} columns hold, or a size is not positive");
    ambiguous(what, NAME_THE_COLUMNS)
}
