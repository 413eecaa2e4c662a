//! What the threads of one dispatch share, to find races between its workgroups.

use std::ops::Range;
use std::sync::Arc;

use lacuna_memory::Bytes;
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::cells::{Cells, Mark};
use crate::shadow::{PAGE, Spot};
use crate::{Kind, ShaderPlace, SiteId, Stage, Watch};

/// The shape of a dispatch.
#[derive(Clone, Debug)]
pub struct Dispatch {
    /// Its first workgroup.
    pub base: [u32; 3],
    /// How many workgroups it has along each axis.
    pub groups: [u32; 3],
    /// The invocations of one.
    pub size: [u32; 3],
    /// The memory of one.
    pub shared: Bytes,
    /// Whether that starts as zeros.
    pub zeroes_shared: bool,
    /// The smallest scalar that the shader writes there, and then to a buffer.
    pub units: [Bytes; 2],
    /// Direct addresses that hold all which it can write.
    pub writable: Vec<Range<u64>>,
}

pub(crate) struct Contest {
    pub(super) dispatch: Dispatch,
    /// By the direct address of their page.
    cells: Mutex<FxHashMap<u64, Arc<Cells>>>,
    /// For each workgroup, the time before which its accesses have been released to the others.
    pub(super) published: Mutex<FxHashMap<u32, u32>>,
}

fn unflatten(number: u64, [width, height, _]: [u32; 3]) -> [u32; 3] {
    let [width, height] = [width, height].map(|side| u64::from(side.max(1)));
    [number % width, number / width % height, number / width / height].map(|at| at as u32)
}

impl Contest {
    /// The cells of a page, if the dispatch can write to it.
    pub(super) fn cells(&self, spot: &Spot, texel: Option<usize>) -> Option<Arc<Cells>> {
        let Spot { start, length, .. } = Spot::direct(&spot.shadow, spot.number);
        let meets = |range: &Range<u64>| range.start < start + length as u64 && start < range.end;
        let unit = texel.unwrap_or(self.dispatch.units[1].as_usize());
        (self.dispatch.writable.iter().any(meets)).then(|| {
            Arc::clone(
                self.cells.lock().entry(start).or_insert_with(|| Cells::new(PAGE, unit).into()),
            )
        })
    }

    /// The `GlobalInvocationId` of an invocation of the workgroup with this number.
    pub(super) fn global(&self, group: u64, invocation: u32) -> [u32; 3] {
        let Dispatch { base, groups, size, .. } = self.dispatch;
        let (group, local) = (unflatten(group, groups), unflatten(invocation.into(), size));
        std::array::from_fn(|axis| {
            base[axis].wrapping_add(group[axis]).wrapping_mul(size[axis]).wrapping_add(local[axis])
        })
    }

    /// Where `mark` was made, by an invocation of `group` in the same shader as `near`.
    pub(super) fn place(&self, group: u64, mark: Mark, near: SiteId) -> ShaderPlace {
        let site = if mark.site() == Mark::NO_SITE {
            near.nowhere()
        } else {
            near.with_index(mark.site())
        };
        ShaderPlace { site, stage: Stage::Compute, who: self.global(group, mark.invocation()) }
    }
}

impl Watch {
    /// Says which dispatch runs from now on, if any does.
    pub fn set_dispatch(&self, dispatch: Option<Dispatch>) {
        *self.contest.lock() = dispatch.map(|mut dispatch| {
            let groups: u64 =
                dispatch.groups.iter().fold(1, |all, &side| all.saturating_mul(side.into()));
            if !self.checker.wants(Kind::DispatchRace) || groups > Mark::GROUPS {
                dispatch.writable.clear();
            }
            Arc::new(Contest { dispatch, cells: Mutex::default(), published: Mutex::default() })
        });
    }
}
