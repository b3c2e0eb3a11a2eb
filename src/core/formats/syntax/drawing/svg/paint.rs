//! How an element is painted, as far as that tells a line from a shape, and a shape from the page.

use std::rc::Rc;

use super::style::{Style, is_opaque};
use super::values::length;

const PROPERTIES: [&str; 6] =
    ["fill", "fill-opacity", "fill-rule", "stroke", "stroke-width", "stroke-linecap"];

/// The inherited values of [`PROPERTIES`], in lower case.
#[derive(Clone, Default)]
pub struct Paint([Option<Rc<str>>; 6]);

impl Paint {
    pub fn within(&self, style: &Style) -> Self {
        Self(std::array::from_fn(|index| {
            match style.get(PROPERTIES[index]).map(str::to_ascii_lowercase) {
                Some(own) if own == "initial" => None,
                Some(own) if own != "inherit" && own != "unset" => {
                    Some(own.replace(' ', "").into())
                }
                _ => self.0[index].clone(),
            }
        }))
    }

    fn get(&self, name: &str) -> Option<&str> {
        self.0[PROPERTIES.iter().position(|own| *own == name)?].as_deref()
    }

    pub fn is_filled(&self) -> bool {
        !matches!(self.get("fill"), Some("none" | "transparent"))
            && self.get("fill-opacity").is_none_or(is_opaque)
    }

    /// Whether a subpath inside another is filled too, unless it runs the other way.
    pub fn is_nonzero(&self) -> bool {
        self.is_filled() && self.get("fill-rule") != Some("evenodd")
    }

    pub fn is_white(&self) -> bool {
        matches!(
            self.get("fill"),
            Some("white" | "#fff" | "#ffffff" | "rgb(255,255,255)" | "rgb(100%,100%,100%)")
        )
    }

    pub fn stroke(&self) -> Option<&str> {
        self.get("stroke").filter(|colour| *colour != "none")
    }

    pub fn stroke_width(&self) -> f64 {
        let width = length("stroke-width", self.get("stroke-width").unwrap_or("1"), || None);
        self.stroke().and(width.ok()).map_or(0.0, |width| width.value())
    }

    pub fn has_round_caps(&self) -> bool {
        self.get("stroke-linecap") == Some("round")
    }
}
