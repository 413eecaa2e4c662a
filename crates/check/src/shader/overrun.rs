//! Indices and coordinates that lie outside their array or image.

use lacuna_memory::{Bytes, DeviceAddress};

use super::group::report;
use crate::outbox::{Details, Finding};
use crate::{CommandIndex, Kind, ShaderPlace, Watch};

/// Where an access would have been. The driver does not make it.
#[derive(Clone, Copy, Debug)]
pub enum Outside {
    /// At a byte of a workgroup or private variable of some size, through an index that is too large.
    Variable(i32, Bytes),
    /// At an index of an array of some length.
    Array(i32, u32),
    /// At coordinates that the view of the image at this address lacks.
    Image([i32; 2], DeviceAddress),
}

impl Watch {
    pub(super) fn report_outside(
        &self,
        command: CommandIndex,
        place: ShaderPlace,
        outside: Outside,
    ) {
        let party = self.party(command, Some(place));
        let in_array =
            |words: String| report(self, Kind::ArrayOverrun, [Some(&party), None], None, |_| words);
        match outside {
            Outside::Array(index, length) => {
                in_array(format!("uses index {index} of an array of {length}"))
            }
            Outside::Variable(offset, size) => in_array(format!(
                "indexes outside an array, at byte {offset} of a variable of {size}"
            )),
            Outside::Image([x, y], address) if party.command.is_first(place.site.0 ^ address.0) => {
                let (objects, _) =
                    self.checker.locate(&mut self.checker.records.lock(), address.0, 1);
                let finding = Finding {
                    kind: Kind::RobustOverrun,
                    origin: party.command.origin,
                    objects: &Vec::from_iter(&objects),
                    fault: None,
                };
                self.checker.report_in_detail(finding, Details { subject: Some(&party), ..Details::default() }, || {
                    let image = objects.first().map_or("an image".into(), ToString::to_string);
                    format!("uses texel ({x}, {y}) of {image}, but its view has no such texel, layer, level or sample")
                });
            }
            Outside::Image(..) => {}
        }
    }
}
