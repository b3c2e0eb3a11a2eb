//! A first arrangement: each part in turn, from the largest down, goes as far left as it can.

use rand::RngExt;

use super::floor::{Body, Floor};
use super::moves::{Priced, Random, scatter};
use super::task::{Extent, Task};
use crate::geometry::{Sizing, Vector};

/// The share of a container of free size that the first attempt fills.
const FIRST_DENSITY: f64 = 0.5;
/// How many sheets a part tries before it takes a new one.
const OPEN_SHEETS: usize = 8;
const SAMPLES: usize = 60;
/// How many times as many samples a part takes before it is said to fit nowhere.
const PERSISTENCE: usize = 200;

/// A floor with all the parts on it, which overlap only if the container cannot grow. Otherwise the
/// index of a part that found no place even by itself.
pub fn fill<'a>(
    task: &'a Task<'a>,
    random: &mut Random,
    halt: &dyn Fn() -> bool,
) -> Result<Floor<'a>, usize> {
    let region = &task.problem.nest.layout.region;
    let unit_area = region.area() / region.stretch.product();
    let area = (0..task.parts.len()).map(|part| task.kind_of(part).hull_area);
    let side = (area.sum::<f64>() / FIRST_DENSITY / unit_area).sqrt();
    let aspect = random.random_range(1.0..1.3);
    let mut stretch = task.allowed(Vector::new(side * aspect, side / aspect));
    let mut homeless = 0;
    for _ in 0..100 {
        let larger = task.allowed(stretch * 1.2);
        let can_grow = larger != stretch;
        let extent = Extent { stretch, sheets: task.least.sheets.ceil() };
        let mut filler = Filler { floor: Floor::new(task, extent), sheets: Vec::new(), unit_area };
        match (0..task.parts.len()).find(|&part| !filler.place(part, can_grow, random, halt())) {
            None => return Ok(filler.floor),
            Some(part) if can_grow => (homeless, stretch) = (part, larger),
            Some(part) => return Err(part),
        }
    }
    Err(homeless)
}

#[derive(Clone, Copy)]
struct Sheet {
    /// How far its parts extend, and their area.
    front: f64,
    area: f64,
    /// The last kind that found no room on it.
    refused: Option<usize>,
}

struct Filler<'a> {
    floor: Floor<'a>,
    sheets: Vec<Sheet>,
    unit_area: f64,
}

impl<'a> Filler<'a> {
    /// The axis along which parts are pushed together.
    fn axis(&self) -> usize {
        usize::from(self.floor.task.sizing == Sizing::Strip { axis: 1 })
    }

    /// Says whether the part was placed. If it `is_late`, any place will do.
    fn place(&mut self, part: usize, can_grow: bool, random: &mut Random, is_late: bool) -> bool {
        let (task, count) = (self.floor.task, self.floor.extent.last_sheet() + 1);
        let (kind, area) = (Some(task.parts[part].0), task.kind_of(part).area);
        self.sheets.resize(count, Sheet { front: f64::MIN, area: 0.0, refused: None });
        let capacity = self.unit_area * self.floor.extent.stretch.product() * (1.0 + 1e-9);
        let has_room = |sheet: &Sheet| sheet.refused != kind && sheet.area + area <= capacity;
        let mut open: Vec<usize> = (0..count).filter(|&k| has_room(&self.sheets[k])).collect();
        open.sort_by(|&one, &other| self.sheets[one].area.total_cmp(&self.sheets[other].area));
        open.truncate(if is_late { 1 } else { OPEN_SHEETS });
        open.sort_unstable();
        for sheet in open {
            if let Some(body) = self.leftmost(part, sheet, 3, random, is_late) {
                return self.put(part, body);
            }
            self.sheets[sheet].refused = kind;
        }
        if task.problem.has_sheets {
            // A keep-out may lie on one sheet alone, so only a sheet past those is like all others.
            let last_marked = task.obstacles.iter().filter_map(|it| it.sheet).max();
            self.floor.open_sheets(count as f64 + 1.0);
            self.sheets.push(Sheet { front: f64::MIN, area: 0.0, refused: None });
            return match self.leftmost(part, count, PERSISTENCE, random, is_late) {
                Some(body) => self.put(part, body),
                None => last_marked >= Some(count) && self.place(part, can_grow, random, is_late),
            };
        }
        let tries = if can_grow { 20 } else { 1 };
        let found = (0..tries).filter_map(|_| self.sampled(part, 0, self.floor.room(0), random));
        let least = found.min_by(|one, other| one.0.total_cmp(&other.0));
        least.filter(|least| least.0 == 0.0 || !can_grow).is_some_and(|it| self.put(part, it.1))
    }

    fn put(&mut self, part: usize, body: Body<'a>) -> bool {
        let front = body.corners()[1][self.axis()];
        let sheet = &mut self.sheets[body.spot.sheet];
        sheet.front = sheet.front.max(front);
        sheet.area += self.floor.task.kind_of(part).area;
        self.floor.put(part, body);
        true
    }

    /// The cheapest spot that is found in a window, most often near its far end.
    fn sampled(
        &mut self,
        part: usize,
        sheet: usize,
        window: [Vector; 2],
        random: &mut Random,
    ) -> Option<Priced<'a>> {
        let (axis, room) = (self.axis(), self.floor.room(sheet));
        let depth = 3.0 * self.floor.task.kind_of(0).reach;
        let mut near_end = window;
        near_end[0][axis] = window[0][axis].max(window[1][axis] - depth);
        self.floor.cheapest(part, SAMPLES, f32::MAX, random, |count, body, random| {
            body.spot.sheet = sheet;
            scatter(body, if count % 3 == 2 { near_end } else { window }, random);
            body.confine(room);
        })
    }

    /// A free spot on a sheet, if one of so many `tries` finds one. Each find narrows the window.
    fn leftmost(
        &mut self,
        part: usize,
        sheet: usize,
        tries: usize,
        random: &mut Random,
        is_late: bool,
    ) -> Option<Body<'a>> {
        let (axis, room) = (self.axis(), self.floor.room(sheet));
        let (mut window, reach) = (room, self.floor.task.kind_of(part).reach);
        let front = self.sheets[sheet].front.max(room[0][axis]);
        window[1][axis] = room[1][axis].min(front + 2.0 * reach);
        let end = |body: &Body| body.corners()[1][axis] + 0.01 * body.corners()[1][1 - axis];
        let (mut best, mut misses) = (None::<Body>, 0);
        while misses < if best.is_some() { 4 } else { tries } {
            let found = self.sampled(part, sheet, window, random).filter(|found| found.0 == 0.0);
            match found.map(|found| self.settled(part, found.1, random)) {
                Some(body) if is_late => return Some(body),
                Some(body)
                    if best.as_ref().is_none_or(|best| end(&body) < end(best) - 0.01 * reach) =>
                {
                    window[1][axis] = body.corners()[1][axis];
                    (best, misses) = (Some(body), 0);
                }
                _ => misses += 1,
            }
            if best.is_none() {
                window = room;
            }
        }
        best
    }

    /// Lets a free body slide towards the start of its sheet, and a little towards its bottom.
    fn settled(&mut self, part: usize, mut body: Body<'a>, random: &mut Random) -> Body<'a> {
        let (axis, room) = (self.axis(), self.floor.room(body.spot.sheet));
        let reach = self.floor.task.kind_of(part).reach;
        let mut step = reach / 4.0;
        for _ in 0..200 {
            let (old, slant) = (body.spot.at, random.random_range(0.3..3.0));
            let has_moved =
                [(1.0, 0.0), (0.0, 1.0), (1.0, slant), (1.0, -slant)].iter().any(|way| {
                    body.spot.at[axis] = old[axis] - step * way.0;
                    body.spot.at[1 - axis] = old[1 - axis] - step * way.1;
                    body.confine(room);
                    let gain = old - body.spot.at;
                    gain[axis] + 0.1 * gain[1 - axis] > 0.02 * step
                        && self.floor.cost(part, &body, 0.0) == 0.0
                });
            if has_moved {
                step *= 1.5;
            } else {
                (body.spot.at, step) = (old, step / 3.0);
            }
            if step < 2e-3 * reach {
                break;
            }
        }
        body
    }
}
