//! What the words of a heading or a remark suggest, where we have no field for them.

use crate::formats::syntax::fold;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Hint {
    /// A second length.
    Axis,
    /// One that stands beside a radius.
    Diameter,
    /// A cylinder's height or a weight, unless there are two such.
    Extent,
    /// It is 1 for a circle.
    Ratio,
    /// It is 0 for a circle.
    Eccentricity,
    /// No circle has it.
    Sides,
    Angle,
    Exponent,
    /// It does not bear on the shape.
    Harmless,
}

const AXES: &str = "major minor maj semi semimajor semiminor semiaxis semiaxes axis axes width \
                    breadth rmax rmin dmax dmin ra rb rx ry r2 d2 radius2 minferet";
const SIZES: &str = "r radius radii rad d diameter diam size scale feret half";
/// These make a size one of two.
const WHICH: &str = "max min long short second other outer inner x y a b 1 2 horizontal vertical";
const EXTENTS: &str = "w h height length len max min long short sx sy";
const HARMLESS: &str = "id index label name color colour rgb red green blue opacity fill stroke \
                        line weight mass density value score cost price priority group cluster \
                        class category type material layer level depth parent frame time step \
                        seed contacts contact neighbors neighbours rattler fixed gap overlap \
                        clearance margin error energy charge velocity vx vy fx fy area perimeter \
                        intensity container box bin canvas image sheet border zorder speed dist \
                        distance temperature pressure residual rmse rank volume";
/// An angle that is named with one of these does not turn the item.
const NOT_POSES: &str = "error velocity speed step contact container canvas label";

pub fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// A program names its arrays in the plural.
fn is_or_are_among(word: &str, list: &str) -> bool {
    let singular = word.strip_suffix("ies").map(|stem| format!("{stem}y"));
    let singular = singular.as_deref().or(word.strip_suffix('s').filter(|stem| stem.len() > 2));
    is_among(word, list) || singular.is_some_and(|singular| is_among(singular, list))
}

/// Whether a heading that we do not know is about an item's shape or angle.
pub fn bears_on_shape(heading: &str) -> bool {
    Hint::of(heading).is_some_and(|hint| !matches!(hint, Hint::Harmless | Hint::Exponent))
}

/// The words of a name such as `semiMajor_axis2`, in lower case.
pub fn words_in(name: &str) -> Vec<String> {
    let (mut spaced, mut previous) = (String::new(), ' ');
    for letter in name.chars().take(2_000) {
        let starts_word = previous.is_lowercase() && letter.is_uppercase()
            || previous.is_alphabetic() && letter.is_numeric();
        spaced.extend(starts_word.then_some(' '));
        spaced.push(if letter.is_alphanumeric() || "°º˚".contains(letter) {
            letter
        } else {
            ' '
        });
        previous = letter;
    }
    spaced.split(' ').map(fold).filter(|word| !word.is_empty()).collect()
}

/// Whether a text has any of the listed words.
pub fn says(text: &str, list: &str) -> bool {
    words_in(text).iter().any(|word| is_among(word, list))
}

impl Hint {
    pub fn of(heading: &str) -> Option<Self> {
        let name = heading.split(['(', '[']).next().unwrap_or_default();
        let (words, whole) = (words_in(name), fold(name));
        let any = |list: &str| words.iter().chain([&whole]).any(|word| is_or_are_among(word, list));
        let is_shape_ratio = any("ratio") && (words.len() == 1 || any("axis axes axial a b major"));
        Some(match () {
            () if any("aspect aspectratio axisratio ar elongation stretch roundness") => {
                Self::Ratio
            }
            () if is_shape_ratio || whole == "scale" || is_among(name, "a/b b/a") => Self::Ratio,
            () if any("eccentricity ecc ellipticity flattening") => Self::Eccentricity,
            () if any("major minor") && !any("angle") => Self::Axis,
            () if any("angle theta orientation rotation") && !any(NOT_POSES) => Self::Angle,
            // A pipe's bore is no second axis.
            () if any("inner") && any("r radius d diameter") => return None,
            () if any(HARMLESS) => Self::Harmless,
            () if any(
                "angle theta phi psi alpha orientation rotation tilt yaw heading azimuth",
            ) =>
            {
                Self::Angle
            }
            () if is_among(&whole, "n ps exp power squareness") => Self::Exponent,
            () if any("sides nsides vertices corners") => Self::Sides,
            () if any(AXES) || any(SIZES) && any(WHICH) => Self::Axis,
            () if is_among(&whole, EXTENTS) || any("height length") => Self::Extent,
            () if is_among(&fold(&heading[name.len()..]), "deg degrees ° rad") => Self::Angle,
            () => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headings_are_told_by_their_words() {
        for (hint, headings) in [
            (Some(Hint::Axis), "MajorAxisLength,r_2,Rmin,radius_y,maxFeret,width (mm),semi-axis 1"),
            (Some(Hint::Extent), "Max,h,bbox_height,heights"),
            (Some(Hint::Ratio), "AR,aspect_ratio,b/a,ratio,axis ratio"),
            (Some(Hint::Angle), "tilt,theta/pi,major axis angle,Winkel (°)"),
            (Some(Hint::Harmless), "stroke-width,min_gap,container_width,Weight (kg),particleId"),
            (Some(Hint::Eccentricity), "eccentricities"),
            (None, "x_max,packing ratio,q"),
        ] {
            for heading in headings.split(',') {
                assert_eq!(Hint::of(heading), hint, "{heading}");
            }
        }
    }
}
