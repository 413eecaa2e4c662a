//! What a shader can ask about a view. It needs no routine. A null view gives zeros.

use std::mem::offset_of;

use lacuna_image::MAX_LEVELS;
use lacuna_jit::{LoadKind, Type, Val};

use super::Space;
use crate::PlaneRecord;
use crate::resource::ViewRecord;

fn word<'b>(view: Val<'b>, field: usize, index: Val<'b>) -> Val<'b> {
    view.at(index * 4 + field as u32).only_if(view.ne(0)).load(Type::I32, LoadKind::Invariant)
}

fn scalar(view: Val<'_>, field: usize) -> Val<'_> {
    word(view, field, view.builder().int(0))
}

fn layer_count(view: Val<'_>) -> Val<'_> {
    scalar(view, offset_of!(ViewRecord, plane) + offset_of!(PlaneRecord, layers))
}

pub(crate) fn level_count(view: Val<'_>) -> Val<'_> {
    scalar(view, offset_of!(ViewRecord, levels))
}

pub(crate) fn sample_count(view: Val<'_>) -> Val<'_> {
    scalar(view, offset_of!(ViewRecord, samples))
}

pub(crate) fn size<'b>(view: Val<'b>, space: Space, arrayed: bool, level: Val<'b>) -> Vec<Val<'b>> {
    let tables = [
        offset_of!(ViewRecord, plane.width),
        offset_of!(ViewRecord, plane.height),
        offset_of!(ViewRecord, plane.depth),
    ];
    let sides =
        tables[..space.axes()].iter().map(|&table| word(view, table, level % MAX_LEVELS as u32));
    sides
        .chain(arrayed.then(|| layer_count(view) / if space == Space::Cube { 6 } else { 1 }))
        .collect()
}

/// The layer of an input attachment that belongs to a fragment in layer or view `layer`.
pub(crate) fn subpass_layer<'b>(view: Val<'b>, layer: Val<'b>) -> Val<'b> {
    layer.min(layer_count(view) - 1)
}
