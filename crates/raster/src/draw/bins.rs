//! Which of a chunk's triangles touch each screen tile.

use super::pass::tiles_of;
use super::setup::Shape;
use crate::transfer::Rect;

#[derive(Default)]
pub(super) struct Bins {
    /// The first tile that anything touches, and the size of the box around all such.
    first: [u32; 2],
    size: [u32; 2],
    /// Where each tile's list starts in `shapes`, and one more entry for the end.
    starts: Vec<u32>,
    shapes: Vec<u32>,
}

impl Bins {
    /// A counting sort, which keeps each tile's triangles in order.
    pub fn sort(&mut self, shapes: &[Shape]) {
        let tiles = |shape: &Shape| tiles_of(&shape.bounds());
        let join = |a: Rect, b: Rect| Rect {
            x: a.x.start.min(b.x.start)..a.x.end.max(b.x.end),
            y: a.y.start.min(b.y.start)..a.y.end.max(b.y.end),
        };
        let all = shapes.iter().map(tiles).reduce(join).unwrap_or(Rect::new([0, 0], [0, 0]));
        let (first, width) = ([all.x.start, all.y.start], all.x.len() as u32);
        (self.first, self.size) = (first, [width, all.y.len() as u32]);
        let each_bin = |shape: &Shape, visit: &mut dyn FnMut(usize)| {
            let Rect { x, y } = tiles(shape);
            y.for_each(|y| {
                x.clone().for_each(|x| visit(((y - first[1]) * width + x - first[0]) as usize))
            });
        };

        self.starts.clear();
        self.starts.resize(all.x.len() * all.y.len() + 1, 0);
        shapes.iter().for_each(|shape| each_bin(shape, &mut |bin| self.starts[bin] += 1));
        let mut total = 0;
        for end in &mut self.starts {
            total += *end;
            *end = total;
        }
        self.shapes.resize(total as usize, 0);
        for (index, shape) in shapes.iter().enumerate().rev() {
            each_bin(shape, &mut |bin| {
                self.starts[bin] -= 1;
                self.shapes[self.starts[bin] as usize] = index as u32;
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
