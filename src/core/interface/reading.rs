//! What a caller says of an input.

use std::path::PathBuf;
use std::sync::Arc;

use super::error::Error;
use super::spec::Spec;
use super::value::{Value, choice};
use crate::formats::{self, parse_columns};
use crate::problem::{Document, Invalid, Item, Number, Packing, Spacing};

/// What a caller says of an input, as the command's flags of the same names do.
///
/// Whatever is not set is told from the input. A rule that is set replaces the input's.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
#[must_use]
pub struct ReadOptions {
    #[doc(hidden)]
    pub file: formats::ReadOptions,
    #[doc(hidden)]
    pub clearance: Option<Number>,
    #[doc(hidden)]
    pub margin: Option<Number>,
}

impl ReadOptions {
    #[doc(hidden)]
    pub fn of(
        file: formats::ReadOptions,
        clearance: Option<Number>,
        margin: Option<Number>,
    ) -> Self {
        let sets_spacing = clearance.is_some() || margin.is_some();
        Self { file: formats::ReadOptions { sets_spacing, ..file }, clearance, margin }
    }

    /// The format, as `--from` names it: `yaml`, `csv`, `packomania` and so on.
    pub fn format(mut self, format: &str) -> Result<Self, Error> {
        self.file.from = Some(choice("format", format)?);
        Ok(self)
    }

    /// The container, in place of the input's.
    pub fn container(mut self, container: &Spec) -> Result<Self, Error> {
        self.file.container = Some(container.container()?);
        Ok(self)
    }

    /// The radius of equal circles, for an input that gives only their centres.
    pub fn radius(mut self, radius: impl Into<Value>) -> Result<Self, Error> {
        let radius = radius.into().number("radius")?;
        Item::circle(radius.clone()).map_err(Error::invalid)?;
        self.file.radius = Some(radius);
        Ok(self)
    }

    /// The shape of every item, for an input that gives only poses and perhaps sizes. Its `theta` or `theta_deg` is
    /// added to each angle.
    pub fn item(mut self, item: &Spec) -> Result<Self, Error> {
        self.file.item = Some(item.common_item()?);
        Ok(self)
    }

    /// The order of a table's columns, such as `index,x,y,r`, where `_` skips one.
    pub fn columns(mut self, columns: &str) -> Result<Self, Error> {
        self.file.columns = Some(parse_columns(columns).map_err(Error::usage)?);
        Ok(self)
    }

    /// The only lines that hold the table, from 1: `3-10`, `3-` or `-10`.
    pub fn rows(mut self, lines: &str) -> Result<Self, Error> {
        self.file.rows = Some(formats::parse_rows(lines).map_err(Error::usage)?);
        Ok(self)
    }

    /// Whether a table's x and y are a rectangle's `center`, or its lower left `corner`.
    pub fn anchor(mut self, point: &str) -> Result<Self, Error> {
        self.file.anchor = Some(choice("anchor", point)?);
        Ok(self)
    }

    /// Whether a drawing shows `parts`, whose places are ignored, or a `nest` of them on sheets.
    pub fn drawn_as(mut self, meaning: &str) -> Result<Self, Error> {
        self.file.drawn_as = Some(choice("as", meaning)?);
        Ok(self)
    }

    /// More drawings, whose parts are added to those of the one that is loaded.
    pub fn more_drawings<P: Into<PathBuf>>(mut self, paths: impl IntoIterator<Item = P>) -> Self {
        self.file.more_drawings = paths.into_iter().map(Into::into).collect();
        self
    }

    /// Whether to refuse an input in which anything was assumed or left unused.
    pub fn strict(mut self, is_strict: bool) -> Self {
        self.file.strict = is_strict;
        self
    }

    /// The decimal mark, `point` or `comma`, where the numbers do not show it.
    pub fn decimal(mut self, mark: &str) -> Result<Self, Error> {
        self.file.decimal = Some(choice("decimal", mark)?);
        Ok(self)
    }

    /// The unit of angles, `degrees`, `radians` or `half-tangent`, where the input does not say.
    pub fn angles(mut self, unit: &str) -> Result<Self, Error> {
        self.file.angles = Some(choice("angles", unit)?);
        Ok(self)
    }

    /// Whether the columns that are taken as a and b are `full` or `half` axes.
    pub fn axes(mut self, kind: &str) -> Result<Self, Error> {
        self.file.axes = Some(choice("axes", kind)?);
        Ok(self)
    }

    /// One of several packings or sheets, by its number from 1 or by its name.
    pub fn pick(mut self, which: &str) -> Self {
        self.file.pick = Some(which.to_owned());
        self
    }

    /// The least distance between two items.
    pub fn clearance(self, clearance: impl Into<Value>) -> Result<Self, Error> {
        Ok(Self::of(self.file, Some(gap("clearance", &clearance.into())?), self.margin))
    }

    /// The least distance from an item to the wall.
    pub fn margin(self, margin: impl Into<Value>) -> Result<Self, Error> {
        Ok(Self::of(self.file, self.clearance, Some(gap("margin", &margin.into())?)))
    }

    /// The only angles that items may take, in degrees. Circles and fixed items are not bound.
    pub fn rotations(mut self, degrees: impl Into<Value>) -> Result<Self, Error> {
        self.file.rotations = Some(rotations(&degrees.into())?);
        Ok(self)
    }

    /// The document with the rules that are set here in place of its own. They leave it its `room`.
    #[doc(hidden)]
    pub fn with_rules(&self, document: Document, room: f64) -> Result<Document, Invalid> {
        if self.clearance.is_none() && self.margin.is_none() && self.file.rotations.is_none() {
            return Ok(document);
        }
        let (instance, own) = (document.instance(), document.instance().spacing());
        let [clearance, margin] =
            [&self.clearance, &self.margin].map(|it| it.clone().unwrap_or(Number::ZERO));
        let given = Spacing::new(clearance, margin)?.widened(room)?;
        let clearance = if self.clearance.is_some() { &given } else { own }.clearance();
        let margin = if self.margin.is_some() { &given } else { own }.margin();
        let spacing = Spacing::new(clearance.clone(), margin.clone())?;
        let limited = |item: &Item| match &self.file.rotations {
            Some(_) if item.fixed_pose().is_some() => Ok(item.clone()),
            Some(_) if item.radius().is_some() => item.clone().with_rotations(None),
            Some(angles) => item.clone().with_rotations(Some(angles.clone())),
            None => Ok(item.clone()),
        };
        let items = instance.items().iter().map(limited).collect::<Result<_, _>>()?;
        let instance = instance.with_items(items)?.with_spacing(spacing);
        Ok(match document.packing() {
            Some(packing) => {
                Document::Packing(Packing::new(instance, packing.placements().to_vec())?)
            }
            None => Document::Instance(instance),
        })
    }
}

/// Reads a packing as if a file called `name` held these bytes, with the reader's notes and warnings.
pub fn parse_packing(
    name: &str,
    bytes: impl Into<Vec<u8>>,
    options: &ReadOptions,
) -> Result<(Packing, Vec<String>), Error> {
    let (name, read) = formats::read(bytes.into(), name.as_ref(), &options.file, false).remove(0);
    let formats::Loaded { document, account } =
        read.map_err(|error| Error::read(name.clone(), error))?;
    match options.with_rules(document, account.room) {
        Ok(Document::Packing(packing)) => Ok((packing, [account.notes, account.warnings].concat())),
        Ok(Document::Instance(_)) => Err(Error::not_a_packing(&name)),
        Err(invalid) => Err(Error::read(name.clone(), invalid).at(name)),
    }
}

fn gap(key: &'static str, value: &Value) -> Result<Number, Error> {
    let number = value.number(key)?;
    let [clearance, margin] =
        ["clearance", "margin"].map(|own| if own == key { number.clone() } else { Number::ZERO });
    Spacing::new(clearance, margin).map(|_| number).map_err(Error::invalid)
}

fn rotations(value: &Value) -> Result<Arc<[Number]>, Error> {
    let angles: Arc<[Number]> = value.numbers("rotations")?.into();
    let probe =
        Item::circle(Number::ONE).and_then(|item| item.with_rotations(Some(angles.clone())));
    probe.map(|_| angles).map_err(Error::invalid)
}

/// Reads the text of `--clearance` or `--margin`, as `key` says.
pub fn parse_gap(key: &'static str, text: &str) -> Result<Number, Error> {
    gap(key, &text.into())
}

/// Reads a list such as `0,90` or `[0, 90]`.
pub fn parse_rotations(text: &str) -> Result<Arc<[Number]>, Error> {
    let angles = text.trim().trim_start_matches('[').trim_end_matches(']').split(',');
    rotations(&angles.collect::<Vec<_>>().into())
}
