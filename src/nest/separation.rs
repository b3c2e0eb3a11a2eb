//! Guided local search: each part that overlaps is moved in turn, and overlaps that last cost ever more.

use rand::seq::SliceRandom;

use super::floor::Floor;
use super::moves::Random;
use super::task::Arrangement;

/// A pair's weight grows by a factor in this range while it overlaps, and otherwise decays to 1.
const GROWTH: [f32; 2] = [1.2, 1.7];
const DECAY: f32 = 0.98;
/// A round makes headway if it leaves less than this share of the least overlap so far.
const HEADWAY: f32 = 0.98;

/// One attempt to part the parts, within an extent.
#[derive(Clone)]
pub struct Separation<'a> {
    pub floor: Floor<'a>,
    /// For each part, the other bodies with which it has a weight above 1.
    weights: Vec<Vec<(usize, f32)>>,
    /// The parts that may overlap something. No others do.
    suspects: Vec<usize>,
    /// The arrangement with the least unweighted cost so far.
    pub least: (f32, Arrangement),
    /// The number of rounds since the last headway.
    pub idle: u32,
}

impl<'a> Separation<'a> {
    pub fn new(floor: Floor<'a>) -> Self {
        let (count, least) = (floor.parts.len(), (f32::MAX, floor.arrangement()));
        Self {
            floor,
            weights: vec![Vec::new(); count],
            suspects: (0..count).collect(),
            least,
            idle: 0,
        }
    }

    /// Says whether nothing overlaps, and otherwise moves each part that does.
    pub fn round(&mut self, random: &mut Random, halt: &dyn Fn() -> bool) -> bool {
        let (count, mut pairs) = (self.weights.len(), Vec::new());
        for &part in &self.suspects {
            self.floor
                .overlaps(part, |other, cost| pairs.push((part.min(other), part.max(other), cost)));
        }
        if pairs.is_empty() {
            return true;
        }
        pairs.sort_by_key(|pair| (pair.0, pair.1));
        pairs.dedup_by_key(|pair| (pair.0, pair.1));
        let total: f32 = pairs.iter().map(|pair| pair.2).sum();
        self.idle = if total < HEADWAY * self.least.0 { 0 } else { self.idle + 1 };
        if total < self.least.0 {
            self.least = (total, self.floor.arrangement());
        }
        self.reweigh(&pairs);
        self.suspects =
            pairs.iter().flat_map(|pair| [pair.0, pair.1]).filter(|&k| k < count).collect();
        self.suspects.sort_unstable();
        self.suspects.dedup();
        self.suspects.shuffle(random);
        for (done, &part) in (1..).zip(&self.suspects) {
            if done % 64 == 0 && halt() {
                break;
            }
            self.weights[part]
                .iter()
                .for_each(|&(other, weight)| self.floor.weights[other] = weight);
            self.floor.improve(part, random);
            self.weights[part].iter().for_each(|&(other, _)| self.floor.weights[other] = 1.0);
        }
        self.floor.work += 2 * count as u64;
        false
    }

    fn reweigh(&mut self, pairs: &[(usize, usize, f32)]) {
        let worst = pairs.iter().map(|pair| pair.2).fold(f32::MIN_POSITIVE, f32::max);
        let [low, high] = GROWTH;
        for &(one, other, cost) in pairs {
            let growth = (low + (high - low) * cost / worst) / DECAY;
            for (part, other) in [(one, other), (other, one)] {
                let Some(weights) = self.weights.get_mut(part) else { continue };
                match weights.iter_mut().find(|entry| entry.0 == other) {
                    Some(entry) => entry.1 = (entry.1 * growth).min(1e12),
                    None => weights.push((other, growth)),
                }
            }
        }
        for weights in &mut self.weights {
            weights.iter_mut().for_each(|entry| entry.1 *= DECAY);
            weights.retain(|entry| entry.1 > 1.0);
        }
    }
}
