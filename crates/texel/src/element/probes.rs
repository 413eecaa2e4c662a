//! The probes of image routines.

use lacuna_check::{Direction, Path};
use lacuna_ir::{Type, Val};

use super::Plane;
use crate::abi::field;
use crate::accessor::track::{Facts, Space, Stray, track, track_stray};
use crate::accessor::{Addressing, Bounds, Probe, ProbeSite};
use crate::{PlaneRecord, Scrutiny};

impl<'b> Plane<'b> {
    fn probe(&self, offset: Val<'b>, is_real: Val<'b>, direction: Direction) -> Probe<'b> {
        let b = self.builder();
        let (base, offset) = match offset.ty() {
            Type::I64 => (self.address() + offset, b.int(0)),
            _ => (self.address(), offset),
        };
        Probe {
            site: ProbeSite::TEXELS,
            path: Path::Descriptor,
            direction,
            addressing: if self.key.paged { Addressing::Paged } else { Addressing::Direct },
            base,
            offset,
            size: self.key.format.element_size().0 as u32,
            bounds: None,
            is_real: is_real & Probe::is_real_in_caller(b),
            helpers_roam: false,
        }
    }

    /// Tells a thorough checker of the element at `offset`.
    pub(crate) fn track(
        &self,
        space: Space,
        offset: Val<'b>,
        counts: Val<'b>,
        direction: Direction,
    ) {
        let Probe { base, offset, size, .. } = self.probe(offset, counts, direction);
        let lens = field!(self.record => PlaneRecord.lens).get();
        track(Facts::whole(space, direction, size), (base, offset), lens, counts);
    }

    /// Tells one of coordinates that lie outside the view.
    pub(crate) fn announce_stray(&self, coordinates: &[Val<'b>], is_outside: Val<'b>) {
        let b = self.builder();
        if self.key.tracks {
            let at = [0, 1].map(|axis| coordinates.get(axis).copied().unwrap_or(b.int(0)));
            track_stray(Stray::Texel, at, self.address(), is_outside & Probe::is_real_in_caller(b));
        }
    }

    /// Tells the checker of the elements of an image at some offsets, in the lanes where each counts.
    /// The view has been judged already, so none of them can do harm.
    pub(crate) fn announce(&self, elements: &[(Val<'b>, Val<'b>)], direction: Direction) {
        let b = self.builder();
        for &(offset, counts) in elements.iter().filter(|_| self.key.tracks) {
            self.track(Space::Texels, offset, counts & Probe::is_real_in_caller(b), direction);
        }
        if self.key.scrutiny != Scrutiny::Image {
            return;
        }
        let each = || {
            for &(offset, counts) in elements {
                let probe = self.probe(offset, counts, direction);
                b.when(probe.is_real, || probe.emit());
            }
        };
        let first = elements[0].0.first();
        if !self.key.paged {
            return each();
        }
        // They are nearly always in one page, which then needs one look.
        let page = |offset| self.entry(offset).0.offset;
        let others = elements.iter().fold(b.int(0), |all, one| all | page(one.0) ^ page(first));
        let is_trusted = Probe::is_in_tagged_page(self.address() + first.to(Type::I64));
        b.when(others.ne(0).any() | !is_trusted, each);
    }

    /// Tells the checker of the element `index` of a texel buffer that has `count`, and gives whether
    /// the lane may touch it.
    pub(crate) fn admit_texel(
        &self,
        index: Val<'b>,
        count: Val<'b>,
        direction: Direction,
    ) -> Val<'b> {
        let (b, size) = (self.builder(), self.key.format.element_size().0 as u32);
        let inside = index.lt(count);
        let offset = inside.select(index, index.min(u32::MAX / size)) * size;
        let bounds = Some(Bounds { limit: count * size, inside });
        Probe { bounds, ..self.probe(offset, b.bool(true), direction) }.emit()
    }
}
