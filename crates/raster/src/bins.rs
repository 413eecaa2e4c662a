//! Which of a chunk's triangles may touch each screen tile.

use crate::surface::Rect;

/// The entries that a chunk may have for each triangle, which then take about as much memory as it does.
const ENTRIES_PER_SHAPE: u64 = 32;
/// What any chunk may have, so that a few large triangles do not coarsen the bins of many small ones.
const FREE_ENTRIES: u64 = 16 << 10;

/// A bin is one tile, unless the chunk's triangles are so large that their lists would be too long.
#[derive(Default)]
pub(crate) struct Bins {
    /// The box around all tiles that anything touches.
    tiles: Rect,
    /// A bin is `1 << shift` tiles on a side.
    shift: u32,
    bins_per_row: u32,
    /// Where each bin's list starts in `shapes`, and one more entry for the end.
    starts: Vec<u32>,
    shapes: Vec<u32>,
    /// The bins of each triangle, while they are sorted.
    boxes: Vec<Rect>,
}

#[inline(always)]
fn each_bin(bins: &Rect, mut visit: impl FnMut(u32, u32)) {
    if bins.x.end - bins.x.start == 1 && bins.y.end - bins.y.start == 1 {
        return visit(bins.x.start, bins.y.start);
    }
    for y in bins.y.clone() {
        for x in bins.x.clone() {
            visit(x, y);
        }
    }
}

impl Bins {
    /// Takes the tiles of each triangle. It is a counting sort, which keeps each bin's in order.
    pub fn sort(&mut self, boxes: impl Iterator<Item = Rect>) {
        self.boxes.clear();
        self.boxes.extend(boxes);
        (self.tiles, self.shift) = (Rect::around(&self.boxes), 0);
        let budget = FREE_ENTRIES + ENTRIES_PER_SHAPE * self.boxes.len() as u64;
        let mut all = self.tiles.clone();
        while all.area() * (self.boxes.len() as u64 + 1) > budget
            && all.area() + self.boxes.iter().map(Rect::area).sum::<u64>() > budget
        {
            self.boxes.iter_mut().chain([&mut all]).for_each(|bins| *bins = bins.cells([2; 2]));
            self.shift += 1;
        }
        let width = all.x.len() as u32;
        let bin = |x: u32, y: u32| ((y - all.y.start) * width + x - all.x.start) as usize;

        self.bins_per_row = width;
        self.starts.clear();
        self.starts.resize(all.area() as usize + 1, 0);
        for bins in &self.boxes {
            each_bin(bins, |x, y| self.starts[bin(x, y)] += 1);
        }
        let mut total = 0;
        for end in &mut self.starts {
            total += *end;
            *end = total;
        }
        self.shapes.resize(total as usize, 0);
        for (index, bins) in self.boxes.iter().enumerate().rev() {
            each_bin(bins, |x, y| {
                let start = &mut self.starts[bin(x, y)];
                *start -= 1;
                self.shapes[*start as usize] = index as u32;
            });
        }
    }

    /// A box outside which all lists are empty.
    pub fn tiles(&self) -> &Rect {
        &self.tiles
    }

    /// The triangles that touch a tile, and perhaps some that touch only its neighbours.
    pub fn shapes_in(&self, (x, y): (u32, u32)) -> &[u32] {
        let Self { tiles, shift, .. } = self;
        if !tiles.x.contains(&x) || !tiles.y.contains(&y) {
            return &[];
        }
        let column = (x >> shift) - (tiles.x.start >> shift);
        let row = (y >> shift) - (tiles.y.start >> shift);
        let bin = (row * self.bins_per_row + column) as usize;
        &self.shapes[self.starts[bin] as usize..self.starts[bin + 1] as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The tiles along a side of the largest attachment.
    const SIDE: u32 = 256;

    fn sorted(largest: u32) -> (Bins, Vec<Rect>) {
        let spread = |number: u32, factor: u32, limit: u32| number * factor % limit;
        let tiles = |number| {
            let corner = [37, 101].map(|factor| 3 + spread(number, factor, SIDE - 3));
            Rect::new(corner, [53, 71].map(|factor| 1 + spread(number, factor, largest)))
                .intersect(&Rect::new([0, 0], [SIDE; 2]))
        };
        let (mut bins, boxes) = (Bins::default(), Vec::from_iter((0..512).map(tiles)));
        bins.sort(boxes.iter().cloned());
        (bins, boxes)
    }

    #[test]
    fn each_tile_finds_its_triangles_in_order_and_memory_is_bounded() {
        for largest in [1, 8, SIDE] {
            let (bins, boxes) = sorted(largest);
            let entries = (bins.starts.len() + bins.shapes.len()) as u64;
            assert!(entries <= 1 + FREE_ENTRIES + 512 * ENTRIES_PER_SHAPE, "{entries} entries");
            for (x, y) in Rect::new([0, 0], [SIDE; 2]).points().step_by(7) {
                let touches = |&shape: &u32| {
                    let tiles = &boxes[shape as usize];
                    tiles.x.contains(&x) && tiles.y.contains(&y)
                };
                let listed = bins.shapes_in((x, y)).iter().copied().filter(touches);
                assert!(listed.eq((0..512).filter(touches)), "tile {x}, {y}");
            }
        }
    }
}
