//! Keeping any egg inside a circle or an ellipse, sector by sector of its outward normals.
//!
//! For a normal n, let D(n) run from the container's extreme point along n to the item's. The item
//! is inside when D(n)·n ≤ 0 for every n. Each sector has one free normal, whose D must point
//! behind both of the sector's end normals. The sector's worst normal meets that, so no packing is
//! lost. Where the item curves more sharply than the container, as it does around a contact, that
//! one D bounds the whole sector.

use std::f64::consts::TAU;

use super::expr::Tuple;
use super::pieces::declare_tiny;
use super::scene::Scene;
use super::statement::Statement;
use crate::geometry::{Egg, Vector, bracketed_root, unit};

/// The sectors end at this many evenly spread normals, and at as many evenly spread points.
const EVEN_CUTS: u32 = 16;
/// How many parts of a sector are searched for its worst normal at the start.
const PARTS: u32 = 4;

/// An egg's boundary, by a parameter in which both its point and its normal are smooth.
///
/// For p ≥ 2 that is the parameter of [`Egg::boundary`]. For p < 2 the normal turns infinitely fast
/// at the tips, so it is the parameter of the polar body, whose boundary points are the normals.
#[derive(Clone, Copy)]
struct Curve(Egg);

impl Curve {
    fn polar(self) -> Option<Egg> {
        let Egg { a, b, p, t } = self.0;
        (p < 2.0).then(|| Egg { a: a.recip(), b: b.recip(), p: p / (p - 1.0), t })
    }

    /// The point and the unit normal at a parameter.
    fn at(self, s: f64) -> (Vector, Vector) {
        match self.polar() {
            Some(polar) => (self.0.support(polar.boundary(s)).point, polar.boundary(s).normalize()),
            None => (self.0.boundary(s), self.0.gradient(self.0.boundary(s)).normalize()),
        }
    }

    fn cut(self, point: Vector, normal: Vector) -> Cut {
        let s = self.polar().map_or_else(|| self.0.parameter(point), |it| it.parameter(normal));
        Cut { s: s.rem_euclid(TAU), normal, extent: point.dot(&normal) }
    }

    /// The sectors' ends, rising through one whole turn.
    fn cuts(self) -> Vec<Cut> {
        let egg = self.0;
        // The odd offsets keep them off the axes, where a contact would sit exactly on an end.
        let spread = |offset| {
            (0..EVEN_CUTS).map(move |k| TAU * (f64::from(k) + offset) / f64::from(EVEN_CUTS))
        };
        let by_normal = spread(0.382).map(unit).map(|it| self.cut(egg.support(it).point, it));
        let points = spread(0.882).map(|s| egg.boundary(s));
        let by_point = points.map(|point| self.cut(point, egg.gradient(point).normalize()));
        let is_on_hull = |cut: &Cut| egg.support(cut.normal).value <= cut.extent * (1.0 + 1e-12);
        let mut cuts: Vec<Cut> = by_normal.chain(by_point.filter(is_on_hull)).collect();
        cuts.sort_by(|one, other| one.s.total_cmp(&other.s));
        cuts.dedup_by(|next, kept| {
            next.s - kept.s < 0.02 && (next.normal - kept.normal).norm() < 0.05
        });
        cuts.push(Cut { s: cuts[0].s + TAU, ..cuts[0] });
        cuts
    }
}

/// The end of a sector, in the item's own frame.
#[derive(Clone, Copy)]
struct Cut {
    s: f64,
    normal: Vector,
    extent: f64,
}

struct Sector {
    from: Cut,
    to: Cut,
    /// The parameter at which the item comes nearest to the container at the start.
    worst: f64,
    /// p, or its conjugate if that is greater.
    exponent: f64,
}

/// The sectors of item i that could touch the container, whose half-axes start as `axes`.
fn near_sectors(scene: &Scene, i: i32, egg: Egg, axes: Vector) -> Vec<Sector> {
    let (curve, pose, wall) = (Curve(egg), scene.item(i).pose, Egg::ellipse(axes.x, axes.y));
    // The parts of D along the normal and across it. The second is the first's rate of change.
    let parts_of_d = |s: f64| {
        let (point, normal) = curve.at(s);
        let normal = pose.rotation() * normal;
        let between = pose.to_world(point) - wall.support(normal).point;
        (normal.dot(&between), normal.perp(&between))
    };
    let sector = |&[from, to]: &[Cut; 2]| {
        let sample = |k| from.s + (to.s - from.s) * f64::from(k) / f64::from(PARTS);
        let samples: Vec<f64> = (0..=PARTS).map(sample).collect();
        samples.iter().find(|s| scene.is_near_curve(i, curve.at(**s).0, 0.0))?;
        let level = |&[one, other]: &[f64; 2]| bracketed_root(one, other, |s| parts_of_d(s).1);
        let candidates = samples.array_windows().filter_map(level).chain([from.s, to.s]);
        let worst =
            candidates.max_by(|one, other| parts_of_d(*one).0.total_cmp(&parts_of_d(*other).0))?;
        Some(Sector { from, to, worst, exponent: curve.polar().unwrap_or(egg).p })
    };
    curve.cuts().array_windows().filter_map(sector).collect()
}

/// Declares the sectors of some eggs, in a container whose half-axes start as `axes`.
pub fn declare(statement: &mut Statement, scene: &Scene, eggs: &[(i32, Egg)], axes: Vector) {
    let of_egg = |&(i, egg): &(i32, Egg)| {
        (1..).zip(near_sectors(scene, i, egg, axes)).map(move |(n, sector)| ([i, n, 0], sector))
    };
    let members: Vec<(Tuple, Sector)> = eggs.iter().flat_map(of_egg).collect();
    if members.is_empty() {
        return;
    }
    declare_tiny(statement);
    let comment = "The sectors of the normals of egg i in which it could touch the container.";
    let sectors = statement.set_with(["SECTORS", "i,n", comment], members);
    let column = |read: fn(&Sector) -> f64| sectors.iter().map(read);
    let mut family = statement.over("SECTORS").prefixed("sector_");
    family.data("@from", "The parameters of the sector's ends.", column(|it| it.from.s));
    family.data("@to", "", column(|it| it.to.s));
    family.data("@s0", "That of its worst normal at the start.", column(|it| it.worst));
    let comment = "The unit normals at its two ends, in the item's own frame.";
    family.data("@u1", comment, column(|it| it.from.normal.x));
    family.data("@v1", "", column(|it| it.from.normal.y));
    family.data("@u2", "", column(|it| it.to.normal.x));
    family.data("@v2", "", column(|it| it.to.normal.y));
    family.data("@extent", "The item's extent along the first.", column(|it| it.from.extent));
    family.data("@p", "p, or its conjugate if that is greater.", column(|it| it.exponent));
    let comment = "The parameter of the sector's free normal.";
    family.variable("@s", comment, ["@from[.]", "@s0[.]", "@to[.]"]);
}

/// Defines the item's point (`@x`, `@y`) and a normal there (`@u`, `@v`), as in [`Curve::at`].
fn define_curve(statement: &mut Statement) {
    let mut family = statement.over("SECTORS").prefixed("sector_");
    family.shared(
        "@norm",
        "The point of |X|^p + |Y|^p = 1 at the polar angle s, and the normal there.",
        "((cos(@s[.])^2 + tiny)^(@p[.]/2) + (sin(@s[.])^2 + tiny)^(@p[.]/2))^(1/@p[.])",
    );
    family.shared("@X", "", "cos(@s[.])/@norm[.]");
    family.shared("@Y", "", "sin(@s[.])/@norm[.]");
    family.shared("@U", "", "@X[.]*(@X[.]^2 + tiny)^(@p[.]/2 - 1)");
    family.shared("@V", "", "@Y[.]*(@Y[.]^2 + tiny)^(@p[.]/2 - 1)");
    family.shared("@taper", "", "exp(T[i]*A[i]/p[i]*@X[.])");
    let comment = "The item's point and a normal there, in its own frame. For p < 2 the two \
                   vectors above change roles.";
    family.shared("@x", comment, "if (i) in POINTED then A[i]*@U[.] else A[i]*@X[.]");
    family.shared("@y", "", "if (i) in POINTED then B[i]*@V[.] else B[i]*@Y[.]/@taper[.]");
    family.shared(
        "@u",
        "",
        "if (i) in POINTED then B[i]/A[i]*@X[.] \
         else B[i]/A[i]*(@U[.] + T[i]*A[i]/p[i]*@Y[.]*@V[.])",
    );
    family.shared("@v", "", "if (i) in POINTED then @Y[.] else @taper[.]*@V[.]");
}

/// `a` and `b` are the formulas of the container's half-axes.
pub fn require(statement: &mut Statement, scene: &Scene, [a, b]: [&str; 2]) {
    if !statement.has_symbol("sector_s") {
        return;
    }
    define_curve(statement);
    let mut family = statement.over("SECTORS").prefixed("sector_");
    let mut comment = "The free normal and the two end normals, in the container's frame.";
    for end in ["", "1", "2"] {
        let (u, v) = (format!("@u{end}[.]"), format!("@v{end}[.]"));
        let comment = std::mem::take(&mut comment);
        family.shared(
            &format!("@nx{end}"),
            comment,
            &format!("{u}*cos_theta[i] - {v}*sin_theta[i]"),
        );
        family.shared(&format!("@ny{end}"), "", &format!("{u}*sin_theta[i] + {v}*cos_theta[i]"));
    }
    let wall = |end: &str| format!("sqrt(({a}*@nx{end}[.])^2 + ({b}*@ny{end}[.])^2)");
    family.shared("@wall", "The container's support function along the free normal.", &wall(""));
    let mut comment = "From the container's extreme point along that normal to the item's.";
    for (x, axis, turned) in [
        ("x", a, "@x[.]*cos_theta[i] - @y[.]*sin_theta[i]"),
        ("y", b, "@x[.]*sin_theta[i] + @y[.]*cos_theta[i]"),
    ] {
        let turned = scene.grown(turned);
        let mut formula = format!("{x}c[i] + {turned} - {axis}^2*@n{x}[.]/@wall[.]");
        if scene.has_wall_gap() {
            formula += &format!(" + wall_gap[i]*@n{x}[.]/sqrt(@u[.]^2 + @v[.]^2)");
        }
        family.shared(&format!("@d{x}"), std::mem::take(&mut comment), &formula);
    }
    let comment = "That vector points behind both end normals. Around a contact, this holds the \
                   whole sector inside.";
    family.require("@back", comment, "@dx[.]*@nx1[.] + @dy[.]*@ny1[.] <= 0");
    family.require("@ahead", "", "@dx[.]*@nx2[.] + @dy[.]*@ny2[.] <= 0");
    let gap = if scene.has_wall_gap() { " + wall_gap[i]" } else { "" };
    family.require(
        "@end",
        "Along the first end normal, the item extends no farther than the container.",
        &format!(
            "xc[i]*@nx1[.] + yc[i]*@ny1[.] + {}{gap} <= {}",
            scene.grown("@extent[.]"),
            wall("1")
        ),
    );
}
