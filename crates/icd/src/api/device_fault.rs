//! `VK_EXT_device_fault`. There is at most one address, and nothing of a vendor's.

use std::ffi::c_char;

use ash::vk;

use crate::abi::{Handle, Valid};

/// As much of `text` as fits, cut between characters.
fn description(text: &str) -> [c_char; vk::MAX_DESCRIPTION_SIZE] {
    let kept = &text.as_bytes()[..text.floor_char_boundary(vk::MAX_DESCRIPTION_SIZE - 1)];
    std::array::from_fn(|index| kept.get(index).map_or(0, |&byte| byte as c_char))
}

pub fn get_device_fault_info_ext(
    device: &Handle<vk::Device>,
    counts: &mut Valid<vk::DeviceFaultCountsEXT>,
    info: Option<&mut Valid<vk::DeviceFaultInfoEXT>>,
) -> vk::Result {
    let loss = device.loss();
    let mut address = loss.address;
    if let Some(info) = info {
        info.fill(|info| info.description = description(&loss.description));
        address =
            address.filter(|_| counts.address_info_count > 0 && !info.p_address_infos.is_null());
        // SAFETY: valid usage makes the array as long as its count, which is at least one.
        address.inspect(|&address| unsafe { info.p_address_infos.write(address) });
    }
    counts.fill(|counts| {
        *counts = vk::DeviceFaultCountsEXT::default().address_info_count(address.is_some().into())
    });
    if address.is_some() == loss.address.is_some() {
        vk::Result::SUCCESS
    } else {
        vk::Result::INCOMPLETE
    }
}
