//! Collecting covered quads, and handing them to the fragment routine four at a time.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::u32x16;
use lacuna_stage::fragment::QuadList;

/// The quads in a vector.
const WIDTH: usize = 16;

/// Shades a range of a list's packets.
pub(super) trait Shade: FnMut(&QuadList, Range<usize>) {}
impl<F: FnMut(&QuadList, Range<usize>)> Shade for F {}

/// Fills a list with quads, in order, and has it shaded whenever it is full.
pub(super) struct Packer<'p, F, const SAMPLES: usize> {
    list: &'p mut QuadList,
    count: usize,
    shade: F,
}

impl<'p, F: Shade, const SAMPLES: usize> Packer<'p, F, SAMPLES> {
    const WORDS: usize = SAMPLES.div_ceil(8);

    pub fn new(list: &'p mut QuadList, shade: F) -> Self {
        Self { list, count: 0, shade }
    }

    /// Adds those of 16 quads that cover anything.
    #[inline(always)]
    pub fn add<S: Simd>(
        &mut self,
        simd: S,
        primitive: u32,
        corners: u32x16<S>,
        coverage: [u32x16<S>; 2],
    ) {
        let any = if Self::WORDS == 1 { coverage[0] } else { coverage[0] | coverage[1] };
        let (is_covered, room) = (any.simd_ne(0), self.count..self.count + WIDTH);
        u32x16::splat(simd, primitive).store_slice(&mut self.list.primitives[room.clone()]);
        corners.compress(is_covered).store_slice(&mut self.list.corners[room.clone()]);
        for (words, own) in self.list.coverage.iter_mut().zip(coverage).take(Self::WORDS) {
            own.compress(is_covered).store_slice(&mut words[room.clone()]);
        }
        self.count += is_covered.to_bitmask().count_ones() as usize;
        if self.count >= QuadList::CAPACITY - 2 * WIDTH {
            self.shade_whole_packets(simd);
        }
    }

    /// Shades all that is left. The last packet is filled up with copies that cover nothing.
    #[inline(always)]
    pub fn finish<S: Simd>(mut self, simd: S) {
        let Some(last) = self.count.checked_sub(1) else { return };
        let (list, spare) = (&mut *self.list, self.count..self.count + 3);
        let (primitive, corner) = (list.primitives[last], list.corners[last]);
        list.primitives[spare.clone()].fill(primitive);
        list.corners[spare.clone()].fill(corner);
        list.coverage.iter_mut().for_each(|words| words[spare.clone()].fill(0));
        self.count = self.count.next_multiple_of(4);
        self.shade_whole_packets(simd);
    }

    /// A bit for each of 16 quads that shares a sample with another of its packet.
    #[inline(always)]
    fn overlaps<S: Simd>(&self, simd: S, first: usize) -> u64 {
        let corners = u32x16::from_slice(simd, &self.list.corners[first..][..WIDTH]);
        let mut coverage = u32x16::from_slice(simd, &self.list.coverage[0][first..][..WIDTH]);
        if Self::WORDS == 2 {
            coverage |= u32x16::from_slice(simd, &self.list.coverage[1][first..][..WIDTH]);
        }
        let with_next = corners.simd_eq(corners.slide_within_blocks::<1>(corners))
            & (coverage & coverage.slide_within_blocks::<1>(coverage)).simd_ne(0);
        let with_opposite = corners.simd_eq(corners.slide_within_blocks::<2>(corners))
            & (coverage & coverage.slide_within_blocks::<2>(coverage)).simd_ne(0);
        (with_next | with_opposite).to_bitmask()
    }

    #[inline(always)]
    fn shade_whole_packets<S: Simd>(&mut self, simd: S) {
        let (whole, mut next_packet) = (self.count / 4 * 4, 0);
        for first in (0..whole).step_by(WIDTH) {
            let mut overlaps = self.overlaps(simd, first) & ((1 << (whole - first).min(WIDTH)) - 1);
            while overlaps != 0 {
                let packet = (first + overlaps.trailing_zeros() as usize) / 4;
                (self.shade)(self.list, next_packet..packet);
                self.shade_in_turn(packet);
                overlaps &= !(15 << (4 * packet - first));
                next_packet = packet + 1;
            }
        }
        (self.shade)(self.list, next_packet..whole / 4);
        let QuadList { primitives, corners, coverage: [low, high] } = self.list;
        for words in [primitives, corners, low, high] {
            words.copy_within(whole..whole + 3, 0);
        }
        self.count -= whole;
    }

    /// Shades a packet's quads one by one, since the later must see the work of the earlier.
    #[cold]
    fn shade_in_turn(&mut self, packet: usize) {
        let quads = 4 * packet..4 * packet + 4;
        let all: [[u32; 4]; 2] = self
            .list
            .coverage
            .each_ref()
            .map(|words| std::array::from_fn(|quad| words[quads.start + quad]));
        for turn in (0..4).filter(|&quad| all[..Self::WORDS].iter().any(|words| words[quad] != 0)) {
            for (words, all) in self.list.coverage.iter_mut().zip(all) {
                words[quads.clone()].fill(0);
                words[quads.start + turn] = all[turn];
            }
            (self.shade)(self.list, packet..packet + 1);
        }
    }
}
