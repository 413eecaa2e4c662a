//! One scalar of an input or an output, and the 32-bit words that carry it.

use lacuna_ir::{Type, Val};
use spirv::BuiltIn;

use crate::error::Result;
use crate::info::Capture;
use crate::request::SamplePoint;
use crate::slot::{Interpolation, Slot};

/// One scalar of an input or an output.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Port {
    pub slot: Slot,
    pub ty: Type,
    pub is_input: bool,
    pub interpolation: Interpolation,
    pub point: SamplePoint,
    pub capture: Option<Capture>,
}

impl Port {
    /// An input that an instruction needs though the shader does not declare it.
    pub const fn built_in(built_in: BuiltIn, element: u32, ty: Type) -> Self {
        Self {
            slot: Slot::BuiltIn(built_in, element),
            ty,
            is_input: true,
            interpolation: Interpolation::Flat,
            point: SamplePoint::Fragment,
            capture: None,
        }
    }

    /// The port of the upper half of a 64-bit scalar.
    fn upper(mut self) -> Self {
        if let Slot::User(word) | Slot::Patch(word) = &mut self.slot {
            *word += 1;
        }
        self.capture =
            self.capture.map(|low| Capture { slot: self.slot, offset: low.offset + 4, ..low });
        self
    }

    /// The scalar whose words `read` gives.
    pub fn join<'b>(&self, mut word: impl FnMut(&Self) -> Result<Val<'b>>) -> Result<Val<'b>> {
        let low = word(self)?;
        Ok(match self.ty {
            Type::Bool => low.ne(0),
            Type::F16 | Type::F32 => low.bitcast(Type::F32).to(self.ty),
            Type::I64 | Type::F64 => {
                (low.to(Type::I64) | word(&self.upper())?.to(Type::I64) << 32).bitcast(self.ty)
            }
            _ => low.to(self.ty),
        })
    }

    /// The words of a scalar, as `I32`.
    pub fn split(self, value: Val<'_>) -> impl Iterator<Item = (Self, Val<'_>)> {
        let bits = if self.ty == Type::F16 { value.to(Type::F32) } else { value }.bits();
        let upper = (self.ty.bits() == 64).then(|| (self.upper(), (bits >> 32).to(Type::I32)));
        std::iter::once((self, bits.to_signed(Type::I32))).chain(upper)
    }
}
