//! Writes the formats that hold only circles: Packomania's and Müller's.

use std::io::{self, Write};

use super::content::Content;
use super::mapping::container_mapping;
use crate::formats::build::SQUARE;
use crate::formats::strict::Family;
use crate::formats::syntax::integer;
use crate::problem::rounding::exactly;
use crate::problem::{Container, Number, Size};

/// Writes circles that are already in their family's container.
pub fn write_coordinates(content: Content, sink: &mut dyn Write) -> io::Result<()> {
    let (items, container) = (content.instance.items(), content.instance.container());
    let are_equal = items.iter().all(|item| item.shape().equals(items[0].shape()));
    if let Some(family) = Family::of_shape(container.shape()).filter(|_| are_equal) {
        writeln!(sink, "# coordinates of {}{}", family.prefix, items.len())?;
    }
    writeln!(sink, "# container: {}", container_mapping(container))?;
    writeln!(sink, "# rows: {}\n#  x-coord  y-coord  radius", items.len())?;
    let mut rows = (1..).zip(content.eggs().zip(content.placements));
    rows.try_for_each(|(index, (item, at)): (usize, _)| {
        writeln!(sink, "{index:4}  {}  {}  {}", at.x(), at.y(), item.a())
    })
}

/// A container's type and row, if a .pac has them.
pub fn container_lines(container: &Container) -> Option<String> {
    let half = |length: &Number| exactly(&(length.exact() / integer(2))).ok();
    let (kind, size) = match (container.shape(), container.size()?) {
        (_, Size::Radius(radius)) => ("Circle", radius.to_string()),
        (SQUARE, Size::Apothem(half)) => ("Square", half.to_string()),
        (_, Size::Rectangle { width, height }) => {
            ("Rectangle", format!("{} {}", half(width)?, half(height)?))
        }
        _ => return None,
    };
    let [x, y] = container.center().unwrap_or(&[Number::ZERO; 2]).clone();
    Some(match container.turn().entry().1 {
        _ if kind == "Circle" => format!("{kind}\n1\n{size} {x} {y}"),
        turn if turn.is_zero() => format!("{kind}AA\n1\n{size} {x} {y}"),
        turn => format!("{kind}\n1\n{size} {x} {y} {turn}"),
    })
}

pub fn write_pac(content: Content, sink: &mut dyn Write) -> io::Result<()> {
    let container = container_lines(content.instance.container())
        .ok_or_else(|| io::Error::other("the container's half lengths have too many digits"))?;
    writeln!(sink, "#PACKING\n#CONTAINER\n{container}\n#CONTENT")?;
    writeln!(sink, "Circle\n{}", content.placements.len())?;
    let mut rows = content.eggs().zip(content.placements);
    rows.try_for_each(|(item, at)| writeln!(sink, "{} {} {}", item.a(), at.x(), at.y()))
}

pub fn write_shp(content: Content, sink: &mut dyn Write) -> io::Result<()> {
    writeln!(sink, "Circle\n{}", content.instance.items().len())?;
    content.eggs().try_for_each(|item| writeln!(sink, "{} 0 0", item.a()))
}
