//! What is optimised. `solve` and `polish` ask this one type, and set the searches and the models by it.

use crate::geometry::{ContainerShape, Layout, Sizing};

/// What counts as the best packing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Objective {
    /// All the items, in as small a container as its sizing allows.
    #[default]
    Smallest,
    /// All the items, in exactly the given container. Any such packing is as good as another.
    KeepContainer,
    /// As much of the items' area as will go into the given container.
    Most,
    /// All the items in the given container, as large as one factor can make them.
    CommonScale,
    /// All the items in the given container, each at its own size, with the greatest sum of sizes.
    SumOfSizes,
    /// All the items, on as few copies of the given container as can be, with the last one's far left.
    Sheets,
}

impl Objective {
    pub fn keeps_container(self) -> bool {
        self != Self::Smallest
    }

    /// Whether an attempt ends with its first packing, since none is better than another.
    pub fn ends_at_first_fit(self) -> bool {
        match self {
            Self::KeepContainer | Self::Most => true,
            Self::Smallest | Self::CommonScale | Self::SumOfSizes | Self::Sheets => false,
        }
    }

    /// Which of a container's `own` free lengths stay free.
    pub fn sizing(self, own: Sizing) -> Sizing {
        if self.keeps_container() { Sizing::Fixed } else { own }
    }

    /// The name of what people compare, and of what a target is given in.
    pub fn measure(self, container: &ContainerShape) -> &'static str {
        match self {
            Self::SumOfSizes => "sum of sizes",
            Self::Sheets => "sheets",
            _ => container.score_name(),
        }
    }

    /// That measure of a layout in the instance's units. A layout knows nothing of sheets.
    pub fn score(self, layout: &Layout) -> f64 {
        if self == Self::SumOfSizes { layout.sum_of_sizes() } else { layout.region.score() }
    }

    /// Whether one score is at least as good as another.
    pub fn reaches(self, score: f64, other: f64) -> bool {
        if self == Self::SumOfSizes { score >= other } else { score <= other }
    }
}
