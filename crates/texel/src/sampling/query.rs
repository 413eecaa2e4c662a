//! What a shader can ask about a view. It needs no routine.

use lacuna_image::MAX_LEVELS;
use lacuna_ir::Val;

use crate::View;
use crate::abi::{Ptr, field};

/// One number that describes a view.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum ViewQuery {
    /// The mip levels.
    Levels,
    /// The samples of a texel.
    Samples,
    /// The layers, of which a cube has six.
    Layers,
    /// The size of a level along this axis.
    Size(u8),
}

impl ViewQuery {
    /// The `I32` answer, which is zero for a null view. `level` may be any number.
    pub fn answer<'b>(self, view: Ptr<'b, View>, level: Val<'b>) -> Val<'b> {
        let word = match self {
            Self::Levels => field!(view => View.levels),
            Self::Samples => field!(view => View.samples),
            Self::Layers => field!(view => View.plane.layers),
            Self::Size(axis) => field!(view => View.plane.size)
                .element(axis.into())
                .index(level % MAX_LEVELS as u32),
        };
        word.get_if(view.address().ne(0))
    }
}
