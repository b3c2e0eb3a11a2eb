//! Path data and lists of points, with every digit that was written.

use std::f64::consts::TAU;

use nalgebra::Rotation2;

use super::values::numeral_length;
use crate::formats::syntax::drawing::real::Real;
use crate::formats::syntax::drawing::stroke::Path;
use crate::formats::syntax::drawing::transform::{Point, nearest};
use crate::geometry::{Vector, unit};

/// The subpaths, up to any error as in a renderer, and whether there was none.
pub fn parse_path(data: &str) -> (Vec<Path>, bool) {
    let mut pen = Pen { rest: data, paths: Vec::new(), control: None };
    let mut command = None;
    while let Some(next) = pen.peek() {
        if next.is_ascii_alphabetic() {
            (command, pen.rest) = (Some(next), &pen.rest[1..]);
        }
        if command.and_then(|command| pen.draw(command)).is_none() {
            return (pen.paths, false);
        }
        // More numbers repeat a command, but a move goes on with lines.
        command = match command {
            Some('M') => Some('L'),
            Some('m') => Some('l'),
            Some('Z' | 'z') => None,
            other => other,
        };
    }
    (pen.paths, true)
}

struct Pen<'a> {
    rest: &'a str,
    paths: Vec<Path>,
    /// The last control point of the curve just drawn, and whether that is cubic.
    control: Option<(Vector, bool)>,
}

impl Pen<'_> {
    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start_matches(|it: char| it == ',' || it.is_whitespace());
        self.rest.chars().next()
    }

    fn number(&mut self) -> Option<Real> {
        self.peek()?;
        let (digits, rest) = self.rest.split_at(numeral_length(self.rest.as_bytes()));
        self.rest = rest;
        Some(Real::of(&digits.parse().ok()?))
    }

    /// An arc's flags need nothing between them.
    fn flag(&mut self) -> Option<bool> {
        let digit = self.peek().filter(|digit| "01".contains(*digit))?;
        self.rest = &self.rest[1..];
        Some(digit == '1')
    }

    fn point(&mut self, base: &Point) -> Option<Point> {
        Some([&base[0] + &self.number()?, &base[1] + &self.number()?])
    }

    /// The subpath to go on with. After a closed one, that starts where it did.
    fn path(&mut self) -> Option<&mut Path> {
        if self.paths.last()?.is_closed {
            self.paths.push(Path::from(self.paths.last()?.start.clone()));
        }
        self.paths.last_mut()
    }

    fn draw(&mut self, command: char) -> Option<()> {
        let here = self.paths.last().map_or([0.into(), 0.into()], |path| path.end().clone());
        let base = if command.is_lowercase() { here.clone() } else { [0.into(), 0.into()] };
        let previous = self.control.take();
        let end = match command.to_ascii_uppercase() {
            'M' => return self.point(&base).map(|start| self.paths.push(Path::from(start))),
            'Z' => return self.path().map(|path| path.close(0.into())),
            'L' => self.point(&base)?,
            'H' => [&base[0] + &self.number()?, here[1].clone()],
            'V' => [here[0].clone(), &base[1] + &self.number()?],
            'A' => {
                let (radii, degrees) =
                    ([self.number()?.abs(), self.number()?.abs()], self.number()?);
                let (flags, end) = ([self.flag()?, self.flag()?], self.point(&base)?);
                return self.path().map(|path| arc(path, &radii, degrees.value(), flags, end));
            }
            letter @ ('C' | 'S' | 'Q' | 'T') => {
                let (start, is_cubic) = (nearest(&here), matches!(letter, 'C' | 'S'));
                let first = match (letter, previous) {
                    ('C' | 'Q', _) => nearest(&self.point(&base)?),
                    (_, Some((last, was_cubic))) if was_cubic == is_cubic => 2.0 * start - last,
                    _ => start,
                };
                let last = if is_cubic { nearest(&self.point(&base)?) } else { first };
                self.control = Some((last, is_cubic));
                let end = self.point(&base)?;
                let to = nearest(&end);
                let curve = move |t: f64| {
                    let (leaving, arriving) = (start.lerp(&first, t), last.lerp(&to, t));
                    let between = first.lerp(&last, t);
                    match is_cubic {
                        true => leaving.lerp(&between, t).lerp(&between.lerp(&arriving, t), t),
                        false => leaving.lerp(&arriving, t),
                    }
                };
                return self.path().map(|path| path.curve_to(curve, end));
            }
            _ => return None,
        };
        self.path().map(|path| path.line_to(end))
    }
}

/// Adds an arc, as in the appendix of SVG 2 on elliptical arcs. Radii that are too short grow.
pub fn arc(
    path: &mut Path,
    radii: &Point,
    degrees: f64,
    [is_large, is_left]: [bool; 2],
    end: Point,
) {
    let chord = [0, 1].map(|axis| &end[axis] - &path.end()[axis]);
    if radii.iter().any(Real::is_zero) || chord.iter().all(Real::is_zero) {
        return path.line_to(end);
    }
    if radii[0].compare(&radii[1]).is_eq() {
        let (square, diameter) =
            (&(&chord[0] * &chord[0]) + &(&chord[1] * &chord[1]), &radii[0] + &radii[0]);
        let bulge = match &(&diameter * &diameter) - &square {
            spare if spare.is_negative() => 1.into(),
            spare if is_large => (&diameter + &spare.sqrt()).over(&square.sqrt()),
            spare => square.sqrt().over(&(&diameter + &spare.sqrt())),
        };
        return path.arc_to(if is_left { bulge } else { -&bulge }, end);
    }
    // Where the ellipse is the unit circle, the chord's middle is the origin.
    let (turn, middle) =
        (Rotation2::new(degrees.to_radians()), nearest(&end) - nearest(&chord) / 2.0);
    let half = (turn.inverse() * nearest(&chord)).component_div(&nearest(radii)) / 2.0;
    let growth = half.norm().max(1.0);
    let (half, radii) = (half / growth, nearest(radii) * growth);
    let rise = (half.norm_squared().recip() - 1.0).max(0.0).sqrt();
    let center = Vector::new(-half.y, half.x) * if is_large == is_left { -rise } else { rise };
    let [from, to] = [-half - center, half - center].map(|ray| ray.y.atan2(ray.x));
    let sweep = if is_left { (to - from).rem_euclid(TAU) } else { -(from - to).rem_euclid(TAU) };
    let curve =
        move |t: f64| middle + turn * (center + unit(from + t * sweep)).component_mul(&radii);
    path.curve_to(curve, end);
}
