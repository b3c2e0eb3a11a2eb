//! A report as JSON. `verify`, `repair` and `solve` each add their own keys to it.

use serde_json::{Map, Value, json};

use super::claim::Measure;
use super::facts::orientations;
use super::source::Source;
use crate::problem::Packing;
use crate::verify::{Bounds, Offence, Offender, Report};

pub(super) type Object = Map<String, Value>;

pub(super) fn report_json(packing: &Packing, report: &Report, source: &Source) -> Object {
    let offenders: Vec<Value> = report.offenders.iter().map(offender).collect();
    let mut entries = vec![
        ("file", json!(source.name)),
        ("verdict", json!(report.verdict.to_string())),
        ("violation", bounds(report.violation)),
        ("tolerance", json!(report.tolerance.value())),
        ("worst", json!(offenders.first())),
        ("items", json!(report.items)),
        ("fraction", json!(report.fraction)),
        ("container", container(packing, report)),
    ];
    entries.extend(
        packing
            .placements()
            .iter()
            .any(|at| at.given_sheet().is_some())
            .then(|| ("sheets", json!(report.sheets))),
    );
    entries.extend(report.radius_sum.map(|sum| ("sum_of_radii", json!(sum))));
    let tabulated = Measure::of(packing.instance(), &report.container).if_tabulated(report);
    entries.extend(tabulated.map(|measure| ("in_tables", measure.json())));
    entries.extend(packing.instance().has_rules().then(|| ("rules", rules(report))));
    let orientations = Some(orientations(packing)).filter(|all| !all.is_empty());
    entries.extend(orientations.map(|all| ("at_angle_0", json!(all))));
    entries.extend([
        ("offenders", json!(offenders)),
        ("pile", json!(report.pile)),
        ("reading", source.reading_json()),
        ("notes", json!([source.notes.clone(), source.hints(packing, report)].concat())),
        ("warnings", json!(source.warnings)),
    ]);
    entries.into_iter().map(|(key, value)| (key.to_owned(), value)).collect()
}

fn bounds(Bounds { lower, upper }: Bounds) -> Value {
    json!({"lower": lower, "upper": upper})
}

fn offender(&Offender { offence, point, depth }: &Offender) -> Value {
    let items: Vec<usize> = offence.items().iter().map(|index| index + 1).collect();
    let mut object = json!({"kind": offence.kind(), "items": items});
    if let Some(side) = offence.side() {
        object["side"] = json!(side);
    }
    if let Offence::KeepOut { region, .. } = offence {
        object["keep_out"] = json!(region + 1);
    }
    object["point"] = json!([point.x, point.y]);
    object["depth"] = bounds(depth);
    object
}

fn rules(report: &Report) -> Value {
    let mut rules = json!({
        "clearance": report.spacing.clearance().value(),
        "margin": report.spacing.margin().value(),
        "limited_rotations": report.limited_turns,
        "fixed": report.fixed,
    });
    if report.keep_outs > 0 {
        rules["keep_outs"] = json!(report.keep_outs);
    }
    rules
}

fn container(packing: &Packing, report: &Report) -> Value {
    let mut object = json!({"shape": report.region.shape.keyword()});
    // The lengths are among the measures, which have them even if the container has no size.
    for (key, value) in report.container.parameters().0 {
        match (key, value) {
            ("sides", _) => object[key] = json!(report.region.shape.sides()),
            ("theta" | "theta_deg", crate::problem::Value::Number(angle)) => {
                object[key] = json!(angle.value());
            }
            ("vertices" | "holes", rings) => {
                object[key] = rings.nested(&|it| json!(it.value()), &Value::Array)
            }
            _ => {}
        }
    }
    for (key, value) in report.measures() {
        object[key] = json!(value);
    }
    object["center"] = json!([report.region.center.x, report.region.center.y]);
    object["fitted"] = json!(report.fitted);
    if report.container.size().is_some() {
        object["exact"] = report.container.parameters().to_json().into();
    }
    if packing.container().has_free_center() {
        object["center_fitted"] = json!(true);
    }
    object
}
