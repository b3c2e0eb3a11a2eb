//! The words that other people's headings, keys and remarks use, beyond our own keys and shapes.
//!
//! A list may only add a reason to refuse, or excuse a leftover from a warning. What could be an
//! item is told by its form, since no list is ever complete.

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

/// A simulation's log has all its items once for each of these.
pub const FRAMES: &str = "frame timestep snapshot run trial";

/// These may also be the round in which an item was placed, and rounds differ in size.
pub const ROUNDS: &str = "step iteration iter epoch";

/// These are harmless, unless the groups that they make lie on top of each other.
pub const GROUPS: &str = "time generation gen seed bin sheet plate page solution packing config \
                      configuration instance n";

pub const COUNTS: &str = "count counts quantity quantities qty amount amounts pcs pieces demand \
                      demands multiplicity multiplicities anzahl menge stück";

/// These may as well number the parts.
pub const NUMBERS: &str = "n num number numberofparts numberofitems";

pub const TURNING: &str = "rotate rotatable rotation rotations orientations turnable";

pub const DEGREES: &str = "deg degs degree degrees ° degrés grados gradi graus";

pub const RADIANS: &str = "rad radian radians";

/// Labels of the number of items, in a line above a table.
pub const ITEM_COUNTS: &str = "n count rows items circles ncircles numcircles numberofcircles";
/// Labels that need no `:` or `=`. Any other word before a number may be a damaged row.
pub const SCORES: &str = "score sum sumradii sumofradii objective best value density ratio side \
                          size l time seed";
/// Labels of a row that sums up the others.
pub const SUMMARIES: &str = "total totals grandtotal subtotal sum mean average";
/// A least distance between items, or to the wall.
const GAPS: &str = "clearance margin gap spacing kerf padding separation";
pub const POINTS: &str = "center centre centroid position pos point pt location loc xy coord \
                          coordinate centerxy translation";
pub const ROUND_ITEMS: &str = "circle disk disc";
pub const OTHER_ITEMS: &str = "ellipse egg item piece particle";
pub const PACKINGS: &str = "placement pose packing solution layout construction";
pub const WALLS: &str = "container boundary domain region bound bbox enclosure";
/// Rows of numbers that programs keep beside a packing.
pub const BY_PRODUCTS: &str = "history log trace progress convergence curve score loss losses \
    metric stat statistic time timing contact pair edge neighbor neighbour adjacency overlap \
    violation distance gradient grad force velocity color colour rgb palette halfplane constraint \
    vertices corner matrix transform limit range";

/// A unit of length in nanometres. That of `px` and the like is not fixed, and is given as 0.
pub fn length_unit(word: &str) -> Option<u64> {
    let word = fold(word).replace("metre", "meter");
    Some(match word.strip_suffix('s').filter(|one| one.len() > 3).unwrap_or(&word) {
        "nm" | "nanometer" => 1,
        "um" | "µm" | "μm" | "micron" | "micrometer" => 1_000,
        "mm" | "millimeter" => 1_000_000,
        "cm" | "centimeter" => 10_000_000,
        "dm" => 100_000_000,
        "m" | "meter" => 1_000_000_000,
        "km" | "kilometer" => 1_000_000_000_000,
        "in" | "inch" | "inche" => 25_400_000,
        "ft" | "foot" | "feet" => 304_800_000,
        "px" | "pixel" | "pt" | "au" | "unit" => 0,
        _ => return None,
    })
}

pub fn is_angle_unit(word: &str) -> bool {
    is_among(&fold(word), DEGREES) || is_among(&fold(word), RADIANS)
}

/// Our key for a heading that means it only where no other heading does.
pub fn weak_alias(heading: &str) -> Option<&'static str> {
    Some(match fold(heading).replace("outside", "outer").replace("external", "outer").as_str() {
        "centroidx" | "xcentroid" => "x",
        "centroidy" | "ycentroid" => "y",
        "outerdiameter" | "outerdia" | "od" | "ø" | "durchmesser" => "diameter",
        "outerradius" => "r",
        _ => return None,
    })
}

pub fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// A program names its arrays in the plural.
pub fn is_or_are_among(word: &str, list: &str) -> bool {
    let singular = word.strip_suffix("ies").map(|stem| format!("{stem}y"));
    let singular = singular.as_deref().or(word.strip_suffix('s').filter(|stem| stem.len() > 1));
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

/// Whether a heading is about one of the listed words, unlike `pixel_count` or `rotation_cost`.
pub fn says_only(heading: &str, list: &str) -> bool {
    const FILLERS: &str = "part parts item items piece of total required needed order ordered \
                           can may is allow allowed no fixed lock locked deg degrees rad \
 min minimum edge wall mm";
    let words = words_in(heading.split(['(', '[']).next().unwrap_or_default());
    words.iter().any(|word| is_among(word, list))
        && words.iter().all(|word| is_among(word, list) || is_among(word, FILLERS))
}

/// Whether a heading or a label names a least distance between items, or to the wall.
pub fn names_gap(label: &str) -> bool {
    says_only(label, GAPS)
        || says(label, "clearance kerf")
        || says(label, "distance dist") && says(label, "min minimum safety required part parts")
}

/// As [`says`], in the singular or the plural.
pub fn names_any(key: &str, list: &str) -> bool {
    words_in(key).iter().any(|word| is_or_are_among(word, list))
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

/// Whether a number under this key counts the items, as `n` and `num_circles` do.
pub fn names_count(key: &str) -> bool {
    let is_item =
        |word: &str| is_or_are_among(word, ROUND_ITEMS) || is_or_are_among(word, OTHER_ITEMS);
    match &words_in(key).iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["n"] => true,
        ["n" | "num", item] | ["number", "of", item] | [item, "count"] => is_item(item),
        _ => false,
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
