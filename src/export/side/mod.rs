//! The side file of an .nl export, which turns a solver's values back into a packing.

mod fault;
mod version_1;
mod version_2;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::de::{DeserializeOwned, Error, IgnoredAny};
use serde::{Deserialize, Serialize};

pub use fault::SideFileError;

use crate::geometry::{FreeSize, Sizing};
use crate::model::{Model, Readout};
use crate::problem::limits::MAX_FILE_BYTES;
use crate::problem::{Instance, Invalid, Packing, excerpt};
use fault::SideFault;

/// The side file of `m.nl` or `m.sol` is `m.ovalpack.json`.
pub const SIDE_EXTENSION: &str = "ovalpack.json";

/// What is needed to read a solver's answer to one model.
#[derive(Debug)]
pub struct SideFile {
    instance: Instance,
    formulation: String,
    variables: usize,
    constraints: usize,
    readout: Readout,
}

impl SideFile {
    /// `instance` is what the model's start is a layout of.
    pub fn new(model: &Model, instance: &Instance) -> Self {
        Self {
            instance: instance.clone(),
            formulation: model.options().formulation.keyword().to_owned(),
            variables: model.variables(),
            constraints: model.constraints(),
            readout: model.readout().clone(),
        }
    }

    /// Where the side file of an .nl or a .sol lies.
    pub fn path_beside(file: &Path) -> PathBuf {
        file.with_extension(SIDE_EXTENSION)
    }

    pub fn read(path: &Path) -> Result<Self, SideFileError> {
        let read = || match std::fs::metadata(path)?.len() {
            0..=MAX_FILE_BYTES => Self::parse(&std::fs::read(path)?),
            _ => Err(SideFault::TooLarge),
        };
        read().map_err(|fault| SideFileError { path: path.to_owned(), fault })
    }

    pub fn variables(&self) -> usize {
        self.variables
    }

    pub fn constraints(&self) -> usize {
        self.constraints
    }

    /// The packing that a solver's values describe. There must be [`Self::variables`] of them.
    pub fn packing(&self, values: &[f64]) -> Result<Packing, Invalid> {
        let mut layout = self.instance.unsolved_layout();
        if self.readout.growth.is_some() {
            layout.region.sizing = Sizing::Fixed;
            layout.rules.sizes = vec![FreeSize { unscaled: 0.0, factor: 1.0 }; layout.items.len()];
        }
        self.readout.apply(values, &mut layout);
        Packing::from_layout(&self.instance, &layout).map(Packing::stating_strip)
    }

    /// Writes the oldest format that holds the instance and the columns. Free sizes, outlines and
    /// keep-outs need format 3.
    pub fn write(&self, sink: &mut dyn Write) -> io::Result<()> {
        let (has_angles, is_free) =
            (self.readout.sine_offset.is_none(), self.readout.growth.is_some());
        match version_1::StoredInstance::new(&self.instance).filter(|_| has_angles && !is_free) {
            Some(instance) => self.write_as(1, instance, sink),
            None => {
                let instance = version_2::StoredInstance::new(&self.instance, is_free);
                let is_third = is_free || self.instance.version(&[]) >= 3;
                self.write_as(if is_third { 3 } else { 2 }, instance, sink)
            }
        }
    }

    fn write_as(
        &self,
        format: u64,
        instance: impl Serialize,
        sink: &mut dyn Write,
    ) -> io::Result<()> {
        let stored = Stored {
            format,
            formulation: self.formulation.clone(),
            variables: self.variables,
            constraints: self.constraints,
            instance,
            columns: self.readout.clone(),
            unknown: BTreeMap::new(),
        };
        serde_json::to_writer(&mut *sink, &stored)?;
        writeln!(sink)
    }

    fn parse(bytes: &[u8]) -> Result<Self, SideFault> {
        #[derive(Deserialize)]
        struct Versioned {
            format: u64,
        }
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        match serde_json::from_slice(bytes)? {
            Versioned { format: 1 } => Self::parse_as(bytes, version_1::StoredInstance::check),
            Versioned { format: 2 | 3 } => Self::parse_as(bytes, version_2::StoredInstance::check),
            Versioned { format: 0 } => Err(SideFault::Inconsistent),
            Versioned { format } => Err(SideFault::Version(format)),
        }
    }

    fn parse_as<I: DeserializeOwned>(
        bytes: &[u8],
        check: fn(I) -> Result<Instance, SideFault>,
    ) -> Result<Self, SideFault> {
        let Stored { formulation, variables, constraints, instance, columns, unknown, format: _ } =
            serde_json::from_slice(bytes)?;
        if let Some(key) = unknown.keys().next() {
            return Err(
                serde_json::Error::custom(format!("unknown field {:?}", excerpt(key))).into()
            );
        }
        let instance = check(instance)?;
        let lacks_size = columns.growth.is_some() && instance.container().size().is_none();
        if lacks_size
            || !columns.suits(&instance.container().shape(), instance.items().len(), variables)
        {
            return Err(SideFault::Inconsistent);
        }
        Ok(Self { instance, formulation, variables, constraints, readout: columns })
    }
}

/// The file as it is written. The formats differ only in how they hold the instance.
#[derive(Serialize, Deserialize)]
struct Stored<I> {
    format: u64,
    formulation: String,
    variables: usize,
    constraints: usize,
    #[serde(flatten)]
    instance: I,
    columns: Readout,
    #[serde(flatten, skip_serializing)]
    unknown: BTreeMap<String, IgnoredAny>,
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Layout, Pose, Vector};
    use crate::problem::Item;

    /// A file of format 1, which every later version must read.
    const SAMPLE: &str = r#"{"format":1,"formulation":"separating","variables":8,"constraints":9,
        "name":"two","container":"rectangle","center":["10","-0.50"],
        "items":[{"r":"1/3","name":"lid"},{"egg":["1.000000000000000000001","0.5",4,"0"]}],
        "columns":{"unit":2.0,"size":[6,7],"poses":[[0,2,null],[1,3,4]]}}"#;

    #[test]
    fn the_first_format_gives_the_instance_exactly_and_undoes_the_scale() {
        let side = SideFile::parse(SAMPLE.as_bytes()).unwrap();
        let packing = side.packing(&[1.0, 2.0, 3.0, 4.0, 0.25, 9.0, 5.0, 7.0]).unwrap();
        let [lid, egg] = packing.items() else { panic!("{packing:?}") };
        let number = |text: &str| text.parse().unwrap();
        assert_eq!(*lid, Item::circle(number("1/3")).unwrap().named(Some("lid".into())));
        let [a, b, t] = ["1.000000000000000000001", "0.5", "0"].map(number);
        assert_eq!(*egg, Item::new(a, b, 4, t).unwrap());
        let Layout { region, items, .. } = packing.layout();
        assert_eq!(
            (region.stretch, region.center),
            (Vector::new(5.0, 7.0), Vector::new(10.0, -0.5))
        );
        assert_eq!(items[1].pose, Pose { center: Vector::new(14.0, 7.5), theta: 0.25 });
    }

    /// A file of format 2, which every later version must read.
    const SECOND_SAMPLE: &str = r#"{"format":2,"formulation":"separating","variables":8,"constraints":9,
        "container":{"center":["10","0"],"shape":"polygon","theta_deg":"90",
            "vertices":[["0","0"],["400","0"],["0","300"]]},
        "clearance":"1/3","margin":"0",
        "items":[{"count":1,"name":"gusset","keys":{"rotations_deg":["0","180"],"shape":"polygon",
                "vertices":[["0","0"],["3","0"],["0","3"]]}},
            {"count":1,"keys":{"r":"0.5","theta":"0","x":"9","y":"1/7"}}],
        "columns":{"unit":2.0,"size":[7],"poses":[[0,2,4],[1,3,null]],
            "pivots":[[1.0,1.0],[0.0,0.0]],"scale_factor":128.0}}"#;

    #[test]
    fn the_second_format_keeps_the_rules_and_undoes_the_turn_and_the_pivot() {
        let side = SideFile::parse(SECOND_SAMPLE.as_bytes()).unwrap();
        let quarter_turn = std::f64::consts::FRAC_PI_2;
        let packing = side.packing(&[1.0, 0.0, 2.0, 0.0, quarter_turn, 0.0, 0.0, 16.0]).unwrap();
        let [gusset, post] = packing.placements() else { panic!("{packing:?}") };
        assert!((gusset.pose().center - Vector::new(7.0, 3.0)).norm() < 1e-14);
        assert_eq!(gusset.angle().entry(), ("theta_deg", &180.into()));
        assert_eq!((post.y().text(), packing.items()[1].fixed_pose()), ("1/7", Some(post)));
        assert_eq!(packing.instance().spacing().clearance().text(), "1/3");
        assert_eq!(packing.layout().region.stretch.x, 0.25);
        let mut written = Vec::new();
        side.write(&mut written).unwrap();
        assert_eq!(written, (SECOND_SAMPLE.replace(char::is_whitespace, "") + "\n").as_bytes());
    }

    /// A file of format 3, which every later version must read.
    const THIRD_SAMPLE: &str = r#"{"format":3,"formulation":"separating","variables":7,"constraints":9,
        "container":{"radius":"4","shape":"circle"},"clearance":"0","margin":"0",
        "items":[{"count":2,"keys":{"r":"0.5"}}],
        "columns":{"unit":1.0,"size":[6],"poses":[[0,2,null],[1,3,null]],"growth":4}}"#;

    #[test]
    fn the_third_format_scales_each_item_and_keeps_the_container() {
        let side = SideFile::parse(THIRD_SAMPLE.as_bytes()).unwrap();
        let packing = side.packing(&[1.0, -3.0, 0.0, 0.0, 6.0, 1e-12, 9.0]).unwrap();
        let radii: Vec<_> = packing.items().iter().map(|it| it.radius().unwrap().text()).collect();
        assert_eq!((radii, packing.layout().region.stretch.x), (vec!["3", "0"], 4.0));
    }

    /// A file of format 3 with an outline and a keep-out, which every later version must read.
    const NEST_SAMPLE: &str = r#"{"format":3,"formulation":"separating","variables":5,"constraints":9,
        "container":{"height":"4","shape":"rectangle"},"clearance":"0","margin":"0",
        "items":[{"count":1,"keys":{"holes":[[["0","0"],["1","0"],["0","1/3"]]],"shape":"polygon",
            "vertices":[["2","0","1"],["-2","0","1"]]}}],
        "keep_outs":[{"count":1,"name":"clamp","keys":{"r":"0.5","theta":"0","x":"3","y":"0"}}],
        "columns":{"unit":1.0,"size":[3,4],"poses":[[0,1,2]]}}"#;

    #[test]
    fn the_third_format_keeps_holes_arcs_and_keep_outs() {
        let side = SideFile::parse(NEST_SAMPLE.as_bytes()).unwrap();
        let packing = side.packing(&[-1.0, 0.0, 0.5, 6.0, 4.0]).unwrap();
        let area = packing.items()[0].shape().nearest().area();
        assert!((area - (4.0 * std::f64::consts::PI - 1.0 / 6.0)).abs() < 1e-14);
        assert_eq!(packing.instance().keep_outs()[0].name(), Some("clamp"));
        let mut written = Vec::new();
        side.write(&mut written).unwrap();
        assert_eq!(
            String::from_utf8(written).unwrap().trim(),
            NEST_SAMPLE.replace(char::is_whitespace, "")
        );
    }

    #[test]
    fn each_kind_of_damage_to_the_second_format_is_refused() {
        let damages = [
            (r#""count":1,"name""#, r#""count":18446744073709551615,"name""#, "disagree"),
            (r#""x":"9","#, "", "disagree"),
            (r#""r":"#, r#""girth":"#, "disagree"),
            (",[0.0,0.0]", "", "disagree"),
            ("128.0", r#"128.0,"sine_offset":4"#, "disagree"),
            (r#","scale_factor":128.0"#, "", "disagree"),
            ("1/3", "-1", "clearance"),
        ];
        for (sound, damaged, phrase) in damages {
            let text = SECOND_SAMPLE.replace(sound, damaged);
            let fault = SideFile::parse(text.as_bytes()).unwrap_err();
            assert!(fault.to_string().contains(phrase), "{damaged}: {fault}");
        }
    }

    #[test]
    fn each_kind_of_damage_is_refused() {
        let damages = [
            (r#""format":1"#, r#""format":4,"more":0"#, "format 4"),
            (r#""format":1"#, r#""format":1,"more":0"#, "unknown field"),
            ("[6,7]", "[6,8]", "disagree"),
            ("[6,7]", "[6]", "disagree"),
            (",[1,3,4]", "", "disagree"),
            ("2.0", "0", "disagree"),
            ("rectangle", "oval", "disagree"),
            ("1/3", "-1", "must be positive"),
            ("]]}}", "]]", "EOF"),
        ];
        for (sound, damaged, phrase) in damages {
            let fault = SideFile::parse(SAMPLE.replace(sound, damaged).as_bytes()).unwrap_err();
            assert!(fault.to_string().contains(phrase), "{damaged}: {fault}");
        }
    }
}
