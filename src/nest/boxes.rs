//! Upright boxes, stored so that eight are tested at once.

use wide::f32x8;

pub const LANES: usize = 8;

/// The least x and y, and then the greatest.
pub type Bounds = [f32; 4];

pub const NOWHERE: Bounds = [f32::MAX, f32::MAX, f32::MIN, f32::MIN];

#[inline(always)]
pub fn shifted(bounds: Bounds, [x, y]: [f32; 2]) -> Bounds {
    [bounds[0] + x, bounds[1] + y, bounds[2] + x, bounds[3] + y]
}

#[derive(Clone, Default)]
pub struct Boxes(Vec<[f32x8; 4]>);

impl Boxes {
    /// Replaces a box, or adds the next one.
    pub fn set(&mut self, index: usize, bounds: Bounds) {
        if index / LANES == self.0.len() {
            self.0.push(NOWHERE.map(f32x8::splat));
        }
        (0..4).for_each(|side| {
            self.0[index / LANES][side].as_mut_array()[index % LANES] = bounds[side]
        });
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Bounds {
        let side = |side: usize| self.0[index / LANES][side].as_array()[index % LANES];
        [side(0), side(1), side(2), side(3)]
    }

    /// The work of one call of [`Self::meeting`].
    pub fn work(&self) -> u64 {
        1 + self.0.len() as u64 / 4
    }

    /// The indices of those that meet or touch `bounds`.
    #[inline(always)]
    pub fn meeting(&self, bounds: Bounds) -> Meeting<'_> {
        Meeting { blocks: &self.0, bounds, found: 0, end: 0 }
    }
}

pub struct Meeting<'a> {
    blocks: &'a [[f32x8; 4]],
    bounds: Bounds,
    /// A bit for each of the 64 boxes before `end`. Branching once for many is faster.
    found: u64,
    end: usize,
}

impl Iterator for Meeting<'_> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        while self.found == 0 {
            if self.blocks.is_empty() {
                return None;
            }
            let (batch, rest) = self.blocks.split_at(self.blocks.len().min(64 / LANES));
            let [left, bottom, right, top] = self.bounds.map(f32x8::splat);
            for (place, block) in batch.iter().enumerate() {
                let across = block[0].simd_le(right) & left.simd_le(block[2]);
                let up = block[1].simd_le(top) & bottom.simd_le(block[3]);
                self.found |= u64::from((across & up).to_bitmask()) << (LANES * place);
            }
            (self.blocks, self.end) = (rest, self.end + 64);
        }
        let index = self.end - 64 + self.found.trailing_zeros() as usize;
        self.found &= self.found - 1;
        Some(index)
    }
}
