//! Which bytes are defined, through which resource, and for which queue family.
//!
//! Nothing tells the checker of the host's stores. New memory is full of garbage that depends on the
//! offset, so a word of mapped memory counts as defined once it holds anything else.

use lacuna_memory::{Bytes, DeviceAddress, DeviceRange, garbage_at};

use super::{Act, Bitmap, Deed, Lens, Mask, PAGE, Page, Spot};
use crate::command::Party;
use crate::{Kind, Watch};

/// A page with more layers than this counts as defined.
const MAX_LAYERS: usize = 64;

/// What leaves bytes undefined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spoiler {
    /// A transition from `VK_IMAGE_LAYOUT_UNDEFINED`.
    Transition,
    /// A load or store operation of `DONT_CARE`.
    DontCare,
    /// A copy of undefined bytes, which were [`Hole::garbage`] if it says so.
    Copy(Option<Bytes>),
}

/// Consecutive undefined bytes.
#[derive(Clone, Copy, Debug)]
pub struct Hole {
    /// Where they are.
    pub range: DeviceRange,
    /// The offset in a new allocation whose garbage they may still hold.
    pub garbage: Bytes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Owner {
    Anyone,
    Family(u32),
    /// The first family has released them to the second.
    Released(u32, u32),
}

#[derive(Clone)]
pub(super) enum Content {
    Defined {
        lens: Lens,
        owner: Owner,
    },
    /// With what to add to a byte's offset to find the garbage that it holds.
    Spoilt {
        by: Party,
        how: Spoiler,
        shift: u64,
    },
}

impl Content {
    fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Defined { lens, owner }, Self::Defined { lens: theirs, owner: other }) => {
                (lens, owner) == (theirs, other)
            }
            (Self::Spoilt { by, shift, .. }, Self::Spoilt { by: other, shift: theirs, .. }) => {
                std::sync::Arc::ptr_eq(&by.command, &other.command) && shift == theirs
            }
            _ => false,
        }
    }
}

/// No two layers share a byte. One that is in none is as it was allocated.
#[derive(Default)]
pub(super) struct Layers(Vec<(Mask, Content)>);

/// Why bytes are undefined.
#[derive(Clone)]
enum Cause {
    New,
    Alias,
    Spoilt(Party, Spoiler),
}

/// Undefined bytes of one cause.
struct Gap {
    bytes: Mask,
    cause: Cause,
    shift: u64,
}

impl Layers {
    pub fn set(&mut self, bytes: &Mask, content: Content) {
        self.0.retain_mut(|(own, old)| old.is_like(&content) || own.remove(bytes));
        if let Some((own, _)) = self.0.iter_mut().find(|(_, old)| old.is_like(&content)) {
            *own = own.or(bytes);
        } else if self.0.len() < MAX_LAYERS {
            self.0.reserve_exact(1);
            self.0.push((bytes.clone(), content));
        } else {
            self.0.retain(|(_, old)| matches!(old, Content::Defined { .. }));
            let lens =
                if let Content::Defined { lens, .. } = content { lens } else { Lens::LINEAR };
            let rest = self.untouched();
            self.0.push((rest, Content::Defined { lens, owner: Owner::Anyone }));
        }
    }

    /// The bytes that are as they were allocated.
    pub fn untouched(&self) -> Mask {
        self.0.iter().fold(Mask::ALL, |rest, (own, _)| rest.minus(own))
    }

    fn defined(&self) -> impl Iterator<Item = (&Mask, Lens, Owner)> {
        self.0.iter().filter_map(|(own, content)| match *content {
            Content::Defined { lens, owner } => Some((own, lens, owner)),
            Content::Spoilt { .. } => None,
        })
    }

    pub fn change_owner(&mut self, bytes: &Mask, change: impl Fn(Owner) -> Owner) {
        let changed = self.defined().map(|(own, lens, owner)| {
            (own.and(bytes), Content::Defined { lens, owner: change(owner) })
        });
        for (bytes, content) in Vec::from_iter(changed.filter(|(bytes, _)| !bytes.is_empty())) {
            self.set(&bytes, content);
        }
    }

    /// Some of `bytes` that `family` does not own.
    pub fn foreign(&self, bytes: &Mask, family: u32) -> Option<(Mask, Owner)> {
        let mut foreign = self.defined().filter(|&(own, _, owner)| {
            ![Owner::Anyone, Owner::Family(family)].contains(&owner) && own.meets(bytes)
        });
        foreign.next().map(|(own, _, owner)| (own.and(bytes), owner))
    }
}

impl Spot {
    fn is_hosts_too(&self, lens: Lens) -> bool {
        lens == Lens::LINEAR && self.shadow.was_mapped()
    }

    /// The words of `gap` that the host has stored to.
    fn stored_words(&self, gap: &Gap) -> Mask {
        let (mut cells, mut stored, offset) = ([0; PAGE / 8], Bitmap::EMPTY, self.offset());
        self.shadow.backing.copy_cells(Bytes(offset), &mut cells);
        for word in gap.bytes.runs().flat_map(|run| run.start / 4..run.end.div_ceil(4)) {
            let at = (offset + 4 * word as u64).wrapping_add(gap.shift);
            if (cells[word / 2] >> (word % 2 * 32)) as u32 != garbage_at(Bytes(at % (1 << 62))) {
                stored.add(4 * word..4 * word + 4);
            }
        }
        stored.take().and(&gap.bytes)
    }

    fn gaps(&self, page: &mut Page, lens: Lens) -> Vec<Gap> {
        let (shadow, lens) = (&self.shadow, self.lens(lens));
        if shadow.backing.is_external() {
            return Vec::new();
        }
        let is_hosts_too = self.is_hosts_too(lens);
        let new = if shadow.starts_defined {
            Mask::default()
        } else {
            page.layers.untouched().and(&(0..self.length).into())
        };
        let layers = page.layers.0.iter().filter_map(|(bytes, content)| {
            let (cause, shift) = match content {
                Content::Defined { lens: own, .. } if own.agrees_with(lens) || is_hosts_too => {
                    return None;
                }
                Content::Defined { .. } => (Cause::Alias, 0),
                Content::Spoilt { by, how, shift } => (Cause::Spoilt(by.clone(), *how), *shift),
            };
            Some(Gap { bytes: bytes.clone(), cause, shift })
        });
        let mut gaps = Vec::from_iter(layers.chain((!new.is_empty()).then_some(Gap {
            bytes: new,
            cause: Cause::New,
            shift: 0,
        })));
        if is_hosts_too && !gaps.is_empty() {
            let offset = self.offset();
            // Bytes that the host has not flushed get a report of their own.
            let unflushed =
                shadow.backing.unflushed(Bytes(offset)..Bytes(offset + self.length as u64));
            let within = |at: Bytes| at.0.saturating_sub(offset).min(PAGE as u64) as usize;
            let unflushed = unflushed.iter().fold(Mask::default(), |all, run| {
                all.or(&(within(run.start)..within(run.end)).into())
            });
            gaps.retain_mut(|gap| {
                let stored = self.stored_words(gap);
                if !stored.is_empty() {
                    page.layers.set(&stored, Content::Defined { lens, owner: Owner::Anyone });
                }
                gap.bytes.remove(&stored) && gap.bytes.remove(&unflushed)
            });
        }
        gaps
    }

    /// The bytes that may be undefined through `lens`.
    pub fn doubtful(&self, page: &mut Page, lens: Lens) -> Mask {
        self.gaps(page, lens).iter().fold(Mask::default(), |all, gap| all.or(&gap.bytes))
    }

    /// The undefined ones among `bytes`.
    fn gaps_in(&self, lens: Lens, bytes: &Mask) -> Vec<Gap> {
        let mut gaps = self.gaps(&mut self.page(), lens);
        gaps.retain_mut(|gap| {
            let mut hit = gap.bytes.and(bytes);
            if self.is_hosts_too(lens) {
                // The last byte or two that the host stored can equal the garbage by chance.
                let is_tail = |run: &std::ops::Range<usize>| {
                    run.len() < 4
                        && !gap.bytes.meets_run((run.start & !3).saturating_sub(1)..run.start & !3)
                };
                hit = hit
                    .runs()
                    .filter(is_tail)
                    .fold(hit.clone(), |rest, tail| rest.minus(&tail.into()));
            }
            gap.bytes = hit;
            !gap.bytes.is_empty()
        });
        gaps
    }
}

impl Watch {
    /// Reports that `act` uses undefined bytes, and says whether it does.
    pub(crate) fn judge_use(&self, act: &Act, lens: Lens, spot: &Spot, bytes: &Mask) -> bool {
        let Some(Gap { bytes, cause, .. }) = spot.gaps_in(lens, bytes).into_iter().next() else {
            return false;
        };
        let other = match &cause {
            Cause::New => None,
            Cause::Alias => spot.page().log.last_write(&bytes).map(|act| act.party.clone()),
            Cause::Spoilt(by, _) => Some(by.clone()),
        };
        self.report_on(
            Kind::UndefinedData,
            (spot, &bytes),
            [Some(&act.party), other.as_ref()],
            || None,
            |bytes, by| {
                let why = match cause {
                    Cause::New if spot.is_sparse() => {
                        "nothing has written the memory that is bound to that page".into()
                    }
                    Cause::New => {
                        "nothing has written them since their memory was allocated".into()
                    }
                    Cause::Alias if other.is_none() => {
                        "their memory was last written through another resource or sparse page"
                            .into()
                    }
                    Cause::Alias => format!(
                        "{by} has written their memory through another resource or sparse page"
                    ),
                    Cause::Spoilt(_, Spoiler::Transition) => {
                        format!("{by} has discarded them, since its old layout is UNDEFINED")
                    }
                    Cause::Spoilt(_, Spoiler::DontCare) => {
                        format!("{by} has discarded them with DONT_CARE")
                    }
                    Cause::Spoilt(_, Spoiler::Copy(_)) => {
                        format!("{by} has copied them from undefined bytes")
                    }
                };
                format!("uses {bytes}{}, but {why}", act.mode.usage.words())
            },
        );
        true
    }

    /// The undefined bytes among `ranges`.
    pub fn holes(&self, lens: Lens, ranges: impl Iterator<Item = DeviceRange>) -> Vec<Hole> {
        let mut holes = Vec::new();
        self.sweep(ranges.filter(|_| self.checker.wants(Kind::UndefinedData)), |spot, bytes| {
            for gap in spot.gaps_in(lens, bytes) {
                holes.extend(gap.bytes.runs().map(|run| Hole {
                    range: DeviceRange {
                        address: DeviceAddress(spot.start + run.start as u64),
                        size: Bytes(run.len() as u64),
                    },
                    garbage: Bytes((spot.offset() + run.start as u64).wrapping_add(gap.shift)),
                }));
            }
        });
        holes
    }

    /// Leaves `ranges` undefined, after `deed` has written them.
    pub fn spoil(&self, deed: &Deed, how: Spoiler, ranges: impl Iterator<Item = DeviceRange>) {
        let (by, mut ranges) = (self.act(deed, None).party, ranges.peekable());
        let first = ranges.peek().map_or(0, |range| range.address.0);
        self.sweep(ranges, |spot, bytes| {
            let shift = match how {
                Spoiler::Copy(Some(garbage)) => garbage
                    .0
                    .wrapping_add(spot.start)
                    .wrapping_sub(first)
                    .wrapping_sub(spot.offset()),
                _ => 0,
            };
            spot.page().layers.set(bytes, Content::Spoilt { by: by.clone(), how, shift });
        });
    }
}
