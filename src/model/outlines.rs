//! Outlines, keep-outs and a container's bays, by a line between each pair of convex pieces that
//! could meet. It is the model of Peralta, Andretta and Oliveira (arXiv:1707.07177).
//!
//! These lines are numbered on from the last item, so that an egg faces one as it would an item.

use super::container::size_factor;
use super::expr::Tuple;
use super::options::ModelError;
use super::scene::Scene;
use super::statement::Statement;
use crate::geometry::{ItemShape, Placed, Polygon, Pose, Vector, unit};
use crate::pieces::{bays, pieces};

const MAX_LINES: usize = 200_000;

#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Item(i32),
    KeepOut,
    /// The container, with which the piece grows.
    Bay,
}

/// A convex polygon, or a whole egg.
#[derive(Clone)]
struct Piece {
    owner: Owner,
    placed: Placed,
    /// How many corners its owner's earlier pieces have.
    earlier: i32,
    /// The centre and the radius of a disc around it.
    disc: (Vector, f64),
}

impl Piece {
    fn polygon(&self) -> Option<&Polygon> {
        if let ItemShape::Polygon(polygon) = &self.placed.shape { Some(polygon) } else { None }
    }

    fn item(&self) -> Option<i32> {
        if let Owner::Item(number) = self.owner { Some(number) } else { None }
    }

    /// Its corners, with their numbers among their owner's.
    fn corners(&self) -> impl Iterator<Item = (i32, Vector)> {
        (self.earlier + 1..).zip(self.polygon().map_or(&[][..], Polygon::corners).iter().copied())
    }
}

/// A line with one piece behind it and one in front, which is no egg.
struct Line {
    number: i32,
    pieces: [Piece; 2],
    angle: f64,
    /// A point of it, at the start.
    anchor: Vector,
}

/// All the lines between pieces.
pub struct PieceLines(Vec<Line>);

/// Whether a pair of items is kept apart piece by piece.
pub fn is_pieced(scene: &Scene, [i, j, _]: Tuple) -> bool {
    [i, j].map(|k| &scene.item(k).shape).iter().any(|it| it.is_outline() && !it.is_convex())
}

/// How far the pieces may reach past a shape. Only curves need any.
fn tolerance(shape: &ItemShape) -> f64 {
    match shape {
        ItemShape::Outline(outline) if outline.edges().any(|edge| edge.bulge != 0.0) => {
            outline.hull_tolerance()
        }
        ItemShape::Egg(egg) if shape.disc_radius().is_none() => 1e-3 * egg.reach(),
        ItemShape::Outline(_) | ItemShape::Egg(_) | ItemShape::Polygon(_) => 0.0,
    }
}

/// The farthest that any piece reaches past what it covers, in the instance's units.
pub fn departure(scene: &Scene) -> f64 {
    let outlines = scene.items.iter().filter(|item| item.shape.is_outline());
    let shapes = outlines.chain(&scene.keep_outs).map(|item| tolerance(&item.shape));
    shapes.fold(wall_tolerance(scene) * scene.region.stretch.x, f64::max) * scene.unit
}

fn wall_tolerance(scene: &Scene) -> f64 {
    scene.region.outline.clone().map_or(0.0, |outline| tolerance(&outline.into()))
}

fn placed_pieces(owner: Owner, shapes: Vec<ItemShape>, pose: Pose) -> Vec<Piece> {
    let mut earlier = 0;
    let place = |shape: ItemShape| {
        let disc = (pose.to_world(shape.interior_point()), shape.centered().reach());
        let piece = Piece { owner, placed: Placed { shape, pose }, earlier, disc };
        earlier += piece.corners().count() as i32;
        piece
    };
    shapes.into_iter().map(place).collect()
}

fn pieces_of(owner: Owner, Placed { shape, pose }: &Placed) -> Vec<Piece> {
    let shapes = match (shape, owner) {
        (ItemShape::Egg(_), Owner::Item(_)) => vec![shape.clone()],
        _ => pieces(shape, tolerance(shape)).into_iter().map(Into::into).collect(),
    };
    placed_pieces(owner, shapes, *pose)
}

impl PieceLines {
    pub fn of(scene: &Scene) -> Result<Self, ModelError> {
        let bays = bays(&scene.region, wall_tolerance(scene));
        let bays = bays.iter().map(|bay| bay.scaled(scene.region.stretch.x).into()).collect();
        let mut obstacles = placed_pieces(Owner::Bay, bays, Pose::default());
        obstacles.extend(scene.keep_outs.iter().flat_map(|it| pieces_of(Owner::KeepOut, it)));
        let mut lines = Self(Vec::new());
        if obstacles.is_empty() && !scene.items.iter().any(|item| item.shape.is_outline()) {
            return Ok(lines);
        }
        let all: Vec<_> =
            scene.numbers().map(|i| pieces_of(Owner::Item(i), scene.item(i))).collect();
        let of = |number: i32| &all[number as usize - 1];
        for &[i, j, _] in scene.pairs.iter().filter(|pair| is_pieced(scene, **pair)) {
            let range = scene.travel(i) + scene.travel(j) + scene.widest_gap();
            let [one, other] = if of(j)[0].polygon().is_none() { [j, i] } else { [i, j] };
            lines.add(scene, [of(one), of(other)], range)?;
        }
        for number in scene.numbers() {
            let can_meet = |it: &&Piece| it.owner == Owner::Bay || !scene.is_fixed(number);
            let obstacles: Vec<Piece> = obstacles.iter().filter(can_meet).cloned().collect();
            lines.add(scene, [of(number), &obstacles], scene.wall_range(number))?;
        }
        Ok(lines)
    }

    /// Adds a line for each pair of pieces that lie within `range`.
    fn add(&mut self, scene: &Scene, sides: [&[Piece]; 2], range: f64) -> Result<(), ModelError> {
        for (one, other) in sides[0].iter().flat_map(|one| sides[1].iter().map(move |it| (one, it)))
        {
            let is_near = (one.disc.0 - other.disc.0).norm() - one.disc.1 - other.disc.1 <= range;
            let best = is_near.then(|| one.placed.hull_separation(&other.placed));
            let Some(best) = best.filter(|best| best.gap <= range) else { continue };
            // Two items share their clearance, and an item keeps the whole margin.
            let (normal, back) = (unit(best.angle), if other.item().is_some() { 0.5 } else { 0.0 });
            let front = other.placed.hull_support(-normal).point;
            self.0.push(Line {
                number: (scene.items.len() + self.0.len() + 1) as i32,
                pieces: [one.clone(), other.clone()],
                angle: best.angle,
                anchor: front - normal * back * best.gap,
            });
            if self.0.len() > MAX_LINES {
                return Err(ModelError::TooManyPieces);
            }
        }
        Ok(())
    }

    /// Each egg that lies behind a line, with that line's number and angle.
    pub fn of_eggs(&self) -> impl Iterator<Item = (i32, i32, f64)> {
        let of_eggs = self.0.iter().filter(|line| line.pieces[0].polygon().is_none());
        of_eggs.filter_map(|line| Some((line.pieces[0].item()?, line.number, line.angle)))
    }

    /// Declares the lines. The size comes after them, and then [`Self::require`].
    pub fn declare(&self, statement: &mut Statement) {
        if self.0.is_empty() {
            return;
        }
        let comment = "The lines between two convex pieces, numbered on from the last item.";
        statement.set("PIECE_LINES", "j", comment, self.0.iter().map(|it| [it.number, 0, 0]));
        let mut lines = statement.over("PIECE_LINES");
        lines.data(
            "psi0",
            "The best separating direction at the start.",
            self.0.iter().map(|it| it.angle),
        );
        lines.data(
            "anchor_x",
            "A point of the line at the start.",
            self.0.iter().map(|it| it.anchor.x),
        );
        lines.data("anchor_y", "", self.0.iter().map(|it| it.anchor.y));
        let comment = "The angle of the line's normal, and its distance from that point.";
        lines.variable("psi", comment, ["psi0[j] - 2*pi", "psi0[j]", "psi0[j] + 2*pi"]);
        lines.variable("line_offset", "", ["-4*span", "0", "4*span"]);
        lines.shared("cos_psi", "", "cos(psi[j])");
        lines.shared("sin_psi", "", "sin(psi[j])");
    }

    pub fn require(&self, statement: &mut Statement, scene: &Scene) {
        if self.0.is_empty() {
            return;
        }
        let (mut sides, mut corners, mut rows) = (Vec::new(), Vec::new(), Vec::new());
        for Line { number: j, pieces, .. } in &self.0 {
            for (piece, sign) in pieces.iter().zip([1.0, -1.0]) {
                let Some(i) = piece.item() else { continue };
                sides.push(([i, *j, 0], sign));
                corners.extend(piece.corners().map(|(n, corner)| ([i, n, 0], corner)));
                rows.extend(piece.corners().map(|(n, _)| [i, *j, n]));
            }
        }
        sides.sort_by_key(|side| side.0);
        corners.sort_by_key(|corner| corner.0);
        corners.dedup_by_key(|corner| corner.0);
        rows.sort_unstable();
        self.require_obstacles(statement, scene);

        let signs =
            statement.set_with(["PIECE_SIDES", "i,j", "Line j bounds a piece of item i."], sides);
        let mut sides = statement.over("PIECE_SIDES");
        sides.data(
            "piece_sign",
            "1 if that piece lies behind the line, and -1 if in front.",
            signs,
        );
        let wall_gap = if scene.has_wall_gap() { "wall_gap[i]" } else { "0" };
        let gap = if scene.has_pair_gap() { "gap/2" } else { "0" };
        let formula = format!("if (j) in OBSTACLE_LINES then {wall_gap} else {gap}");
        sides.define("piece_gap", "How far it must stay from the line.", &formula);

        let mut eggs: Vec<Tuple> = self.of_eggs().map(|(i, j, _)| [i, j, 0]).collect();
        eggs.sort_unstable();
        statement.set("EGG_SIDES", "i,j", "Egg i lies behind line j.", eggs);
        let mut eggs = statement.over("EGG_SIDES");
        eggs.define("egg_extent", "", "if (i) in TURNING then extent[i,j] else A[i]");
        let (center, extent) = (height("xc[i]", "yc[i]"), scene.grown("egg_extent[.]"));
        let row = format!("{center} + {extent} + piece_gap[.] <= 0");
        eggs.require("egg_behind", "An egg lies behind its line.", &row);

        if corners.is_empty() {
            return;
        }
        let comment = "Corner n among those of the pieces of item i.";
        let corners = statement.set_with(["PIECE_CORNERS", "i,n", comment], corners);
        let mut all = statement.over("PIECE_CORNERS");
        let comment = "That corner, in its item's frame and then in the container's.";
        all.data("piece_u", comment, corners.iter().map(|corner| corner.x));
        all.data("piece_v", "", corners.iter().map(|corner| corner.y));
        let [u, v] = ["piece_u[.]", "piece_v[.]"].map(|length| scene.grown(length));
        all.shared("piece_x", "", &format!("xc[i] + {u}*cos_theta[i] - {v}*sin_theta[i]"));
        all.shared("piece_y", "", &format!("yc[i] + {u}*sin_theta[i] + {v}*cos_theta[i]"));
        statement.set(
            "LINE_CORNERS",
            "i,j,n",
            "Corner n of item i is of the piece at line j.",
            rows,
        );
        let (corner, rounding) =
            (height("piece_x[i,n]", "piece_y[i,n]"), scene.grown("rounding[i]"));
        statement.over("LINE_CORNERS").require(
            "piece_apart",
            "Each corner of a piece lies on its own side of the line.",
            &format!("piece_sign[i,j]*({corner}) + {rounding} + piece_gap[i,j] <= 0"),
        );
    }

    fn require_obstacles(&self, statement: &mut Statement, scene: &Scene) {
        let lines = || self.0.iter().filter(|line| line.pieces[1].item().is_none());
        let comment = "The lines that have a piece of a keep-out or of the container in front.";
        statement.set("OBSTACLE_LINES", "j", comment, lines().map(|line| [line.number, 0, 0]));
        let bays = lines().filter(|line| line.pieces[1].owner == Owner::Bay);
        let comment = "Those of the container, which grow with it.";
        statement.set("BAY_LINES", "j", comment, bays.map(|line| [line.number, 0, 0]));
        let has_bays = !statement.tuples("BAY_LINES").is_empty();
        let mut family = statement.over("OBSTACLE_LINES");
        let roundings = lines().map(|line| line.pieces[1].polygon().map_or(0.0, Polygon::rounding));
        family.data("obstacle_rounding", "The radius of the piece's corners.", roundings);
        let scale = if has_bays { "if (j) in BAY_LINES then S else 1" } else { "1" };
        family.define("obstacle_scale", "", scale);
        let size = scene.region.stretch.x * size_factor(&scene.region.shape);
        let corners = lines().flat_map(|Line { number, pieces: [_, piece], .. }| {
            let scale = if piece.owner == Owner::Bay { size } else { 1.0 };
            piece
                .corners()
                .map(move |(n, at)| ([*number, n, 0], piece.placed.pose.to_world(at) / scale))
        });
        let comment = "Corner n of the piece in front of line j.";
        let corners = statement.set_with(["OBSTACLE_CORNERS", "j,n", comment], corners);
        let mut family = statement.over("OBSTACLE_CORNERS");
        let comment = "That corner in the container's frame. The container's own are for S = 1.";
        family.data("obstacle_x", comment, corners.iter().map(|corner| corner.x));
        family.data("obstacle_y", "", corners.iter().map(|corner| corner.y));
        let corner = height("obstacle_scale[j]*obstacle_x[.]", "obstacle_scale[j]*obstacle_y[.]");
        let row = format!("{corner} >= obstacle_rounding[j]");
        family.require(
            "obstacle_apart",
            "Each corner of an obstacle lies in front of the line.",
            &row,
        );
    }
}

/// The formula of how far a point lies in front of line j.
fn height(x: &str, y: &str) -> String {
    format!("({x} - anchor_x[j])*cos_psi[j] + ({y} - anchor_y[j])*sin_psi[j] - line_offset[j]")
}
