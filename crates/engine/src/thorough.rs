//! What a thorough checker is told of transfers and barriers.

use ash::vk;
use lacuna_check::{
    Confined, Deed, Direction, Hole, LayoutChange, MemoryBarrier, Mode, Role, Spoiler, Stage, Usage,
};
use lacuna_image::Aspect;
use lacuna_memory::{Bytes, DeviceAddress, DeviceRange};
use lacuna_raster::surface::level_range;
use lacuna_tasks::Inspector;
use lacuna_texel::BoundImage;

use crate::area::Area;
use crate::dependency::{BarrierTarget, Dependency};

pub(crate) fn deed(
    checks: &Inspector,
    (mode, role): (Mode, Role),
    direction: Direction,
    area: &Area,
) -> Deed {
    Deed { command: checks.command(), mode, direction, role, lens: area.lens() }
}

pub(crate) fn record(checks: &Inspector, how: (Mode, Role), direction: Direction, area: &Area) {
    checks.watch.record(&deed(checks, how, direction, area), area.runs());
}

/// How the elements of a transfer's destination come from those of its source.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Carrying {
    /// Each from the one in the same place.
    OneToOne,
    /// Each from any number of them.
    Mixed,
}

/// Records a transfer, whose destination is undefined where its source is.
pub(crate) fn record_transfer(
    checks: &Inspector,
    how: (Mode, Role),
    [source, destination]: [&Area; 2],
    carrying: Carrying,
) {
    let mut holes = checks.watch.holes(source.lens(), source.runs());
    record(checks, how, Direction::Read, source);
    let write = deed(checks, how, Direction::Write, destination);
    checks.watch.record(&write, destination.runs());
    if holes.is_empty() {
        return;
    }
    holes.sort_unstable_by_key(|hole| hole.range.address);
    let total = |ranges: &mut dyn Iterator<Item = DeviceRange>| {
        ranges.map(|range| range.size.0).sum::<u64>()
    };
    if let (&Area::Bytes(from), &Area::Bytes(to)) = (source, destination) {
        for Hole { range, garbage } in holes {
            let range = to.slice(Bytes(range.address.0 - from.address.0), range.size);
            checks.watch.spoil(&write, Spoiler::Copy(Some(garbage)), [range].into_iter());
        }
    } else if total(&mut holes.iter().map(|hole| hole.range)) == total(&mut source.runs()) {
        checks.watch.spoil(&write, Spoiler::Copy(None), destination.runs());
    } else if carrying == Carrying::OneToOne {
        let is_undefined = |address: DeviceAddress| {
            let before =
                holes[..holes.partition_point(|hole| hole.range.address <= address)].last();
            before.is_some_and(|hole| address.0 - hole.range.address.0 < hole.range.size.0)
        };
        let spoilt = source.patches().zip(destination.patches()).flat_map(|(from, to)| {
            from.elements_beside(to)
                .filter(|&(address, _)| is_undefined(address))
                .flat_map(|(_, samples)| samples)
        });
        checks.watch.spoil(&write, Spoiler::Copy(None), spoilt);
    }
}

/// Records the presentation engine's read of an image.
pub fn record_present(watch: &lacuna_check::Watch, image: &lacuna_texel::Subresource) {
    let (command, area) =
        (watch.announce(lacuna_check::Origin::call("vkQueuePresentKHR")), Area::whole(image));
    let mode = Mode { stage: Stage::Present, usage: Usage::Whole };
    watch.record(
        &Deed { command, mode, direction: Direction::Read, role: Role::Plain, lens: area.lens() },
        area.runs(),
    );
}

pub(crate) fn transfer_mode(stage: Stage) -> (Mode, Role) {
    (Mode { stage, usage: Usage::Transfer }, Role::Plain)
}

fn ranges_of(image: &BoundImage, range: &vk::ImageSubresourceRange) -> Vec<DeviceRange> {
    let planes = image.layout.planes.len() as u8;
    let is_planar = planes > 1 && range.aspect_mask.contains(vk::ImageAspectFlags::COLOR);
    let aspects = Aspect::each_in(range.aspect_mask)
        .filter(|_| !is_planar)
        .chain((0..planes).filter(|_| is_planar).map(Aspect::Plane));
    let layers = range.base_array_layer..range.base_array_layer.saturating_add(range.layer_count);
    let levels = range.base_mip_level
        ..range.base_mip_level.saturating_add(range.level_count).min(image.layout.shape.levels);
    let all = aspects.flat_map(|aspect| levels.clone().map(move |level| (aspect, level)));
    let mut ranges = Vec::new();
    for whole in all.filter_map(|(aspect, level)| image.subresource(aspect, level, 0..u32::MAX)) {
        let layers =
            if whole.is_volume() { 0..1 } else { layers.start..layers.end.min(whole.layers.end) };
        ranges.extend(layers.map(|layer| {
            level_range(&lacuna_texel::Subresource { layers: layer..layer + 1, ..whole.clone() })
        }));
    }
    ranges
}

pub(crate) fn barriers_of(dependency: &Dependency) -> Vec<MemoryBarrier> {
    let confined = |target: &BarrierTarget| match *target {
        BarrierTarget::AllMemory => None,
        BarrierTarget::Buffer { range, families } => Some(Confined {
            ranges: vec![range],
            layout: LayoutChange::None,
            families: [families.from, families.to],
        }),
        BarrierTarget::Image { ref image, ref subresources, layouts, families } => {
            let layout = match layouts.from {
                from if from == layouts.to => LayoutChange::None,
                vk::ImageLayout::UNDEFINED => LayoutChange::Discarding,
                _ => LayoutChange::Keeping,
            };
            Some(Confined {
                ranges: ranges_of(image, subresources),
                layout,
                families: [families.from, families.to],
            })
        }
    };
    let barriers = dependency.barriers.iter();
    barriers
        .map(|one| MemoryBarrier {
            source: one.source,
            destination: one.destination,
            confined: confined(&one.target),
        })
        .collect()
}
