//! The linear program of a box: its columns, and the rows that the box itself gives.

use super::simplex::{Row, Simplex};
use crate::geometry::{Pose, Vector};
use crate::verify::bound::{HALF, QUARTER, Relaxation, Span, Variable, direction};

/// Where a row comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// A floor that starts the simplex method.
    Floor,
    /// An end of the range of the angle or skew at this place in the box.
    Range(u16),
    /// A side of this pair's wedge of bearings.
    Wedge(u16),
    /// This pair does not overlap.
    Pair(u16),
    /// This body is behind this wall.
    Wall(u8, u32),
}

/// The columns: x and y of each body, the angles and the skew that vary, and the size as a length.
pub struct Program<'a> {
    pub relaxation: &'a Relaxation,
    /// The size that the search starts from, and its box.
    top: f64,
    pub root: Vec<Span>,
    /// The variable at each place in a box, and its column. A bearing has none.
    pub variables: Vec<(Variable, Option<usize>)>,
    pub size_column: usize,
    /// The last column's value at size 1.
    pub rate: f64,
}

/// A box, and its program.
pub struct Node {
    pub spans: Vec<Span>,
    pub simplex: Simplex<Source>,
}

impl<'a> Program<'a> {
    /// For sizes up to `top`.
    pub fn new(relaxation: &'a Relaxation, top: f64) -> Option<Self> {
        let (root, bodies) = (relaxation.root(top)?, relaxation.items().len());
        let bearings = (0..relaxation.pairs().len()).map(Variable::Bearing);
        let all = (0..bodies).map(Variable::Angle).chain(bearings).chain([Variable::Skew]);
        let mut columns = 2 * bodies..;
        let with_column = |(variable, span): (Variable, &Span)| {
            let has_column = !matches!(variable, Variable::Bearing(_)) && span.width() > 0;
            (variable, has_column.then(|| columns.next()).flatten())
        };
        let variables = all.zip(&root).map(with_column).collect();
        let room = relaxation.room();
        let growth = room.stretches(1.0, 0.0) - room.stretches(0.0, 0.0);
        let walls = 0..if room.is_curved() { 1 } else { room.walls() };
        let rate = walls.map(|wall| room.line(wall, growth).1).fold(0.0, f64::max);
        let rate = rate * relaxation.scale();
        Some(Self { relaxation, top, root, variables, size_column: columns.start, rate })
    }

    pub fn bodies(&self) -> usize {
        self.relaxation.items().len()
    }

    pub fn column(&self, variable: Variable) -> Option<usize> {
        self.variables[self.relaxation.place(variable)].1
    }

    /// A box with no cuts yet.
    pub fn node(&self, spans: Vec<Span>) -> Node {
        let skew = spans[self.relaxation.place(Variable::Skew)].hi;
        let reach = self.relaxation.room().reach(self.top, skew) * self.relaxation.scale();
        let mut floors = vec![-reach; 2 * self.bodies()];
        floors.resize(self.size_column + 1, 0.0);
        let mut simplex = Simplex::new(floors, Source::Floor);
        simplex.pool.extend((0..spans.len()).flat_map(|place| self.ends(place, spans[place])));
        Node { spans, simplex }
    }

    /// A part of a box. It keeps the basis, and the newer cuts that the split leaves sharp.
    pub fn child(&self, parent: &Node, place: usize, span: Span) -> Node {
        let pool = &parent.simplex.pool;
        let (split, newer) =
            (self.variables[place].0, pool.len().saturating_sub(2 * self.size_column));
        let is_kept = |(age, row): &(usize, &Row<Source>)| match row.tag {
            Source::Floor => false,
            Source::Range(own) => usize::from(own) != place,
            Source::Wedge(pair) => split != Variable::Bearing(pair.into()),
            Source::Pair(pair) => {
                let [i, j] = self.relaxation.pairs()[usize::from(pair)].map(Variable::Angle);
                *age >= newer && ![i, j, Variable::Bearing(pair.into())].contains(&split)
            }
            Source::Wall(body, _) => {
                *age >= newer && ![Variable::Angle(body.into()), Variable::Skew].contains(&split)
            }
        };
        let mut kept = Vec::with_capacity(pool.len() + 16);
        kept.extend(self.ends(place, span));
        kept.extend(pool.iter().enumerate().filter(is_kept).map(|(_, row)| *row));
        let mut spans = parent.spans.clone();
        spans[place] = span;
        Node { spans, simplex: parent.simplex.with_pool(kept) }
    }

    /// The two rows that keep a variable in its span, if there are any.
    fn ends(&self, place: usize, span: Span) -> impl Iterator<Item = Row<Source>> + use<> {
        let rows = match self.variables[place] {
            (Variable::Bearing(pair), _) if span.width() <= HALF => {
                let inward = [span.lo + QUARTER, span.hi - QUARTER].map(direction);
                let side = |normal| self.pair_row(pair, normal, [0.0; 2], 0.0, Source::Wedge);
                Some(inward.map(side))
            }
            (_, Some(column)) => {
                let ([lo, hi], source) = (span.radians(), Source::Range(place as u16));
                Some([
                    Row::new([(column, 1.0)], lo, source),
                    Row::new([(column, -1.0)], -hi, source),
                ])
            }
            (_, None) => None,
        };
        rows.into_iter().flatten()
    }

    /// force·(second origin − first) + torques·angles ≥ bound. The force is in its third and fourth
    /// weights, and the torques follow.
    pub fn pair_row(
        &self,
        pair: usize,
        force: Vector,
        torques: [f64; 2],
        bound: f64,
        source: fn(u16) -> Source,
    ) -> Row<Source> {
        let [i, j] = self.relaxation.pairs()[pair];
        let moves =
            [(2 * i, -force.x), (2 * i + 1, -force.y), (2 * j, force.x), (2 * j + 1, force.y)];
        let turns = [(i, torques[0]), (j, torques[1])].map(|(body, torque)| {
            self.column(Variable::Angle(body)).map_or((0, 0.0), |column| (column, torque))
        });
        Row::new(moves.into_iter().chain(turns), bound, source(pair as u16))
    }

    /// An angle or the skew at the program's solution, in radians.
    pub fn value(&self, node: &Node, variable: Variable) -> f64 {
        self.column(variable).map_or(0.0, |column| node.simplex.point()[column])
    }

    /// A body's origin and angle at the program's solution.
    pub fn pose(&self, node: &Node, body: usize) -> Pose {
        let point = node.simplex.point();
        let center = Vector::new(point[2 * body], point[2 * body + 1]);
        Pose { center, theta: self.value(node, Variable::Angle(body)) }
    }

    /// The size at the program's solution.
    pub fn size(&self, node: &Node) -> f64 {
        node.simplex.objective() / self.rate
    }
}
