//! First arrangements: scattered at random, or cut from a lattice.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use rand::RngExt;
use rand::seq::SliceRandom;

use super::Random;
use super::body::{Body, half_turn_or_none};
use super::lengths::Lengths;
use super::obstacles::Obstacles;
use super::rows::best_rows;
use super::task::{Arrangement, Task};
use crate::geometry::{Pose, Vector, unit};

/// The container of a start has this much more area than the items.
const ROOM: f64 = 1.25;

pub fn start(task: &Task, random: &mut Random) -> Arrangement {
    let stretch = first_stretch(task, random);
    // A few items find their lattice by themselves, and many never do.
    let lattice_share = match (task.movable > 100, task.has_polygons) {
        (true, _) => 0.9,
        (false, true) => (0.01 * task.movable as f64).min(0.5),
        (false, false) => 0.5,
    };
    if task.is_uniform() && random.random_bool(lattice_share) {
        let rows = best_rows(task, stretch, 0..=task.movable.min(200) / 50, random);
        return rows.unwrap_or_else(|| lattice(task, stretch, random));
    }
    // Slender items and polygons jam loosely at random angles, so they often start out parallel.
    let is_slender = task.mean_inradius < 0.6 * task.mean_radius;
    let are_parallel =
        is_slender && random.random_bool(0.7) || task.has_polygons && random.random_bool(0.3);
    let common_angle = are_parallel.then(|| row_angle(task, random));
    let mut obstacles = Obstacles::fixed(task);
    let mut poses = Vec::with_capacity(task.movable);
    for body in task.movable_bodies() {
        let theta = match common_angle {
            Some(angle) => angle - body.measures.long_axis + random.random_range(-0.05..0.05),
            None => random.random_range(0.0..TAU),
        };
        let flip = if body.is_faceted() { half_turn_or_none(random) } else { 0.0 };
        let center = place_clear_of(&obstacles, task, body, stretch, random);
        let pose = Pose { center, theta: theta + flip };
        // Steps are limited by the mean size, so it would take long to work a way out of a giant.
        if body.measures.radius > 4.0 * task.mean_radius && poses.len() < 100 {
            obstacles.0.push((body, task.allowed(poses.len(), pose)));
        }
        poses.push(pose);
    }
    task.arrangement(stretch, poses)
}

/// A random place for a body, clear of the obstacles if a few tries find one.
fn place_clear_of(
    obstacles: &Obstacles,
    task: &Task,
    body: &Body,
    stretch: Vector,
    random: &mut Random,
) -> Vector {
    let inradius = body.measures.inradius;
    let inset = stretch.map(|length| (length - inradius).max(0.1 * length));
    let mut best = (f64::INFINITY, Vector::zeros());
    for _ in 0..30 {
        let center = task.container.middle(stretch) + task.container.random_offset(inset, random);
        let depth = obstacles.depth(center, inradius);
        if depth < best.0 {
            best = (depth, center);
        }
        if depth <= task.mean_inradius {
            break;
        }
    }
    best.1
}

fn first_stretch(task: &Task, random: &mut Random) -> Vector {
    let size = task.tight_size * ROOM.sqrt();
    let wanted = match task.lengths {
        Lengths::Proportional { .. } | Lengths::Strip { .. } => Vector::repeat(size),
        Lengths::Separate { max } => {
            // From a square to a single row, and more often near the square.
            let flattest = (size / task.bodies[0].measures.inradius).max(1.0);
            let factor = flattest.powf(random.random::<f64>().powf(1.5));
            // Without limits or rules, a tall container is only a wide one on its side.
            let may_be_tall = max.x != max.y || task.has_restricted_bodies();
            let wide = Vector::new(size * factor, size / factor);
            if may_be_tall && random.random() { wide.yx() } else { wide }
        }
    };
    let wanted = task.lengths.allowed(wanted);
    task.lengths.allowed(wanted.sup(&task.stretch_for_fixed_items()))
}

/// An angle along or across a wall.
fn row_angle(task: &Task, random: &mut Random) -> f64 {
    task.container.wall_angle(random) + if random.random() { FRAC_PI_2 } else { 0.0 }
}

/// The sites of a lattice that lie deepest in the container, with a few vacancies.
fn lattice(task: &Task, mut stretch: Vector, random: &mut Random) -> Arrangement {
    let (count, model) = (task.movable, &task.bodies[task.movable / 2]);
    let elongation = model.measures.elongation.sqrt();
    let (angle, obstacles) = (row_angle(task, random), Obstacles::fixed(task));
    let staggered = random.random_bool(if model.measures.is_boxy { 0.4 } else { 0.9 });
    // A loose lattice can rearrange as it is pressed, but with many items that takes too long.
    let is_tight = staggered && random.random_bool((count as f64 / 800.0).min(0.9));
    let (pitch, rise) = if is_tight {
        // Between straight walls, rows that are a little spread often fit one more row.
        let spread = if random.random() {
            1.0
        } else {
            random.random_range(1.0..1.0 + 1.0 / (count as f64).sqrt())
        };
        (2.0 * task.mean_radius * spread, task.mean_radius * (4.0 - spread * spread).sqrt())
    } else {
        let side = (ROOM * PI).sqrt() * task.mean_radius;
        let squeeze = random.random_range(0.9..1.1)
            * if staggered { (2.0 / 3f64.sqrt()).sqrt() } else { 1.0 };
        (side * squeeze, side / squeeze)
    };
    let rows_are_lengthwise = random.random();
    let shift = Vector::from_fn(|_, _| match random.random_range(0..4) {
        0 => 0.0,
        1 => 0.5,
        _ => random.random(),
    });
    let tests = task.container.walls() + obstacles.0.len();
    let rings = (task.container.span(stretch).norm() * elongation / pitch.min(rise))
        .min(1.5 * count as f64)
        // Each site is measured against every wall and fixed item.
        .min((1000.0 / (tests.max(4) as f64).sqrt()).max((count as f64).sqrt()))
        as i32
        + 2;
    let mut sites = Vec::new();
    for (row, column) in
        (-rings..=rings).flat_map(|row| (-rings..=rings).map(move |column| (row, column)))
    {
        let stagger = if staggered && row % 2 != 0 { 0.5 } else { 0.0 };
        let u = pitch * (f64::from(column) + stagger + shift.x);
        let v = rise * (f64::from(row) + shift.y);
        let (along, across) = if rows_are_lengthwise { (u, v) } else { (v, u) };
        let site = unit(angle) * along * elongation + unit(angle + FRAC_PI_2) * across / elongation;
        let site = task.container.middle(stretch) + site;
        let is_taken = obstacles.depth(site, task.mean_inradius) > 0.5 * task.mean_inradius;
        sites.push((
            if is_taken { f64::MIN } else { task.container.wall_distance(stretch, site) },
            site,
        ));
    }
    sites.sort_by(|one, other| other.0.total_cmp(&one.0));
    sites.truncate(count + random.random_range(0..=(count / 12).min(3)));
    if is_tight && !task.can_jam() {
        // The container closes in until the outermost items are pressed a little.
        let inner = task.container.wall_distance(stretch, task.container.middle(stretch));
        let spare = sites.last().map_or(0.0, |outermost| outermost.0) - 0.6 * task.mean_inradius;
        stretch *= 1.0 - (spare / inner).clamp(0.0, 0.2);
    }
    sites.shuffle(random);
    let disorder = if is_tight { 0.002 } else { 0.05 };
    let place = |(body, &(_, site)): (&Body, &(f64, Vector))| {
        let jitter = Vector::from_fn(|_, _| random.random_range(-disorder..disorder))
            * body.measures.inradius;
        let flip = half_turn_or_none(random);
        Pose { center: site + jitter, theta: angle - body.measures.long_axis + flip }
    };
    task.arrangement(stretch, task.movable_bodies().iter().zip(&sites).map(place))
}
