//! Why a number, an item or a container is refused. The reader adds the file and the place.

/// A value that no instance or packing may hold.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Invalid {
    #[error("`{0}` is not a number")]
    NotANumber(String),
    #[error("`{0}` is not finite")]
    NotFinite(String),
    #[error("`{0}` needs a positive denominator")]
    Denominator(String),
    #[error("`{0}` is past the limit of 1,000 digits")]
    TooManyDigits(String),
    #[error("`{0}` is out of range: the limits are 1e100 for a length and ±2000 for an exponent")]
    Magnitude(String),
    #[error("{key} must be positive, not {value}")]
    NotPositive { key: &'static str, value: String },
    #[error("{key} must be positive or 0, not {value}")]
    Negative { key: &'static str, value: String },
    #[error("{key} = {value} is below the limit of 1e-100")]
    TooSmall { key: &'static str, value: String },
    #[error("{key} = {value} is past the limit of 1e100")]
    TooLarge { key: &'static str, value: String },
    #[error(
        "p must be an even whole number from 2 to 64, or with t = 0 any number from 1.1 to 64, not {0}"
    )]
    Exponent(String),
    #[error("abs(t)·a = {0} is past the limit of 20")]
    Distortion(f64),
    #[error("a polygon needs from 3 to 1,000 sides, not {0}")]
    Sides(String),
    #[error(
        "a ring needs 3 different vertices, or 2 with an arc, and all rings at most 10,000, not {0}"
    )]
    VertexCount(usize),
    #[error("a polygon needs `sides`, as in polygon:5, or else `vertices`")]
    SidesOrVertices,
    #[error("the polygon is not convex, or crosses itself: it turns the other way at vertex {0}")]
    NotConvex(usize),
    #[error("the polygon crosses itself: it doubles back at vertex {0}")]
    SelfCrossing(usize),
    #[error("the outline crosses itself: {0}, crosses {1}")]
    Crossing(String, String),
    #[error("a ring crosses itself or another at a vertex, on {0}")]
    CrossingAtVertex(String),
    #[error("the outline crosses itself: it doubles back along {0}")]
    Retraced(String),
    #[error("hole {0} lies outside its part, or in another hole")]
    StrayHole(usize),
    #[error("the bulge {0} is past the limit of 10,000: give the arc as two")]
    Bulge(String),
    #[error("sheet must be a whole number from 1 to 1,000,000, not {0}")]
    Sheet(String),
    #[error("the polygon has no area: its vertices lie in line")]
    NoArea,
    #[error("the polygon is too thin: it needs a width of 1e-100, and of 1e-15 of its coordinates")]
    TooThin,
    #[error("corner_radius {radius} is too large: the sides leave room for at most {limit}")]
    CornerRadius { radius: String, limit: String },
    #[error("rotations_deg needs from 1 to 360 angles, not {0}")]
    RotationCount(usize),
    #[error("there are two angles: give either theta or theta_deg")]
    TwoAngles,
    #[error("item {0} is fixed, but is placed elsewhere")]
    FixedItemMoved(usize),
    #[error("the shape `{found}` is not supported: {supported}")]
    UnknownShape { found: String, supported: &'static str },
    #[error("`{key}` must be {what}")]
    Expected { key: &'static str, what: &'static str },
    /// The keys do not describe one shape.
    #[error("{0}")]
    Keys(String),
    #[error("a {shape} is not sized by {key}")]
    SizeOfOtherShape { shape: &'static str, key: &'static str },
    #[error("there are no items")]
    NoItems,
    #[error("{0} items are past the limit of 1,000,000")]
    TooManyItems(u64),
    #[error("{items} items have {poses} poses")]
    PoseCount { items: usize, poses: usize },
}
