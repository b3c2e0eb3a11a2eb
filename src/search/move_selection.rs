//! Adaptive operator selection by probability matching (Goldberg, 1990): each kind of move gets work
//! in proportion to what it has gained for its cost.

use rand::RngExt;

use super::Random;
use super::moves::Move;
use super::task::Task;

/// Every move keeps about this share of the work, so that a rare success is still found.
const LEAST_SHARE: f64 = 0.03;

struct Entry {
    kind: Move,
    draws: f64,
    gains: f64,
    work: f64,
}

pub struct MoveSelector(Vec<Entry>);

impl MoveSelector {
    /// Those of the moves that suit the task. One of them must suit every task.
    pub fn new(task: &Task, moves: &[Move]) -> Self {
        let entry = |&kind: &Move| Entry { kind, draws: 1.0, gains: 1.0, work: 1e4 };
        Self(moves.iter().filter(|kind| kind.suits(task)).map(entry).collect())
    }

    pub fn choose(&self, random: &mut Random) -> Move {
        // The shares are of the work, so a move that costs more is drawn less often.
        let total: f64 = self.0.iter().map(|entry| entry.gains / entry.work).sum();
        let weight = |entry: &Entry| {
            (entry.gains / entry.work / total + LEAST_SHARE) * entry.draws / entry.work
        };
        let mut draw = random.random::<f64>() * self.0.iter().map(weight).sum::<f64>();
        let drawn = self.0.iter().find(|entry| {
            draw -= weight(entry);
            draw < 0.0
        });
        drawn.unwrap_or(&self.0[0]).kind
    }

    pub fn record(&mut self, kind: Move, work: u64, gained: bool) {
        for entry in self.0.iter_mut().filter(|entry| entry.kind == kind) {
            entry.draws += 1.0;
            entry.work += work.max(100) as f64;
            entry.gains += f64::from(gained);
        }
    }
}
