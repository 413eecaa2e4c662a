//! The cooperative matrices that the device offers.

use ash::vk::{self, ComponentTypeKHR as Component};
use lacuna_spirv::limits::TILE_SIDE;

/// The type of the two factors, and that of the sum.
const TYPES: [(Component, Component); 5] = [
    (Component::FLOAT16, Component::FLOAT32),
    (Component::FLOAT16, Component::FLOAT16),
    (Component::FLOAT32, Component::FLOAT32),
    (Component::SINT8, Component::SINT32),
    (Component::UINT8, Component::UINT32),
];

/// Each product that a shader may ask for.
pub fn cooperative_matrices() -> [vk::CooperativeMatrixPropertiesKHR<'static>; TYPES.len()] {
    TYPES.map(|(factors, sum)| vk::CooperativeMatrixPropertiesKHR {
        m_size: TILE_SIDE,
        n_size: TILE_SIDE,
        k_size: TILE_SIDE,
        a_type: factors,
        b_type: factors,
        c_type: sum,
        result_type: sum,
        saturating_accumulation: vk::FALSE,
        scope: vk::ScopeKHR::SUBGROUP,
        ..Default::default()
    })
}
