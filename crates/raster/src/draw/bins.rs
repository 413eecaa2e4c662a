//! Which of a chunk's triangles touch each screen tile.

use super::pass::tiles_of;
use super::shape::Shape;
use crate::transfer::Rect;

#[derive(Default)]
pub(super) struct Bins {
    /// The first tile that anything touches, and the size of the box around all such.
    first: [u32; 2],
    size: [u32; 2],
    /// Where each tile's list starts in `shapes`, and one more entry for the end.
    starts: Vec<u32>,
    shapes: Vec<u32>,
    /// The tiles of each triangle, while they are sorted.
    boxes: Vec<Rect>,
}

#[inline(always)]
fn each_tile(tiles: &Rect, mut visit: impl FnMut(u32, u32)) {
    if tiles.x.end - tiles.x.start == 1 && tiles.y.end - tiles.y.start == 1 {
        return visit(tiles.x.start, tiles.y.start);
    }
    for y in tiles.y.clone() {
        for x in tiles.x.clone() {
            visit(x, y);
        }
    }
}

impl Bins {
    /// A counting sort, which keeps each tile's triangles in order.
    pub fn sort(&mut self, shapes: &[Shape]) {
        self.boxes.clear();
        self.boxes.extend(shapes.iter().map(|shape| tiles_of(&shape.bounds())));
        let (mut first, mut end) = ([u32::MAX; 2], [0; 2]);
        for Rect { x, y } in &self.boxes {
            (first, end) = (
                [first[0].min(x.start), first[1].min(y.start)],
                [end[0].max(x.end), end[1].max(y.end)],
            );
        }
        (self.first, self.size) = (first, [0, 1].map(|axis| end[axis].saturating_sub(first[axis])));
        let width = self.size[0];
        let bin = |x: u32, y: u32| ((y - first[1]) * width + x - first[0]) as usize;

        self.starts.clear();
        self.starts.resize((width * self.size[1]) as usize + 1, 0);
        for tiles in &self.boxes {
            each_tile(tiles, |x, y| self.starts[bin(x, y)] += 1);
        }
        let mut total = 0;
        for end in &mut self.starts {
            total += *end;
            *end = total;
        }
        self.shapes.resize(total as usize, 0);
        for (index, tiles) in self.boxes.iter().enumerate().rev() {
            each_tile(tiles, |x, y| {
                let start = &mut self.starts[bin(x, y)];
                *start -= 1;
                self.shapes[*start as usize] = index as u32;
            });
        }
    }

    pub fn shapes_in(&self, (x, y): (u32, u32)) -> &[u32] {
        let (x, y) = (x.wrapping_sub(self.first[0]), y.wrapping_sub(self.first[1]));
        if x >= self.size[0] || y >= self.size[1] {
            return &[];
        }
        let bin = (y * self.size[0] + x) as usize;
        &self.shapes[self.starts[bin] as usize..self.starts[bin + 1] as usize]
    }
}
