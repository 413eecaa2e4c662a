//! Private data.

use ash::vk;
use lacuna_device::PrivateDataSlot;

use crate::abi::{Handle, New, Out, Valid, private_data};
use crate::failure::Result;

pub fn create_private_data_slot(
    _: &Handle<vk::Device>,
    _: &Valid<vk::PrivateDataSlotCreateInfo>,
    new: New<vk::PrivateDataSlot>,
) -> Result {
    new.put(PrivateDataSlot::unique())
}

pub fn set_private_data(
    _: &Handle<vk::Device>,
    _: vk::ObjectType,
    object: u64,
    slot: &Handle<vk::PrivateDataSlot>,
    value: u64,
) -> Result {
    // SAFETY: valid usage makes `object` a live handle of this device.
    Ok(unsafe { private_data(object) }.set(**slot, value)?)
}

pub fn get_private_data(
    _: &Handle<vk::Device>,
    _: vk::ObjectType,
    object: u64,
    slot: &Handle<vk::PrivateDataSlot>,
    out: &mut Out<u64>,
) {
    // SAFETY: valid usage makes `object` a live handle of this device.
    out.write(unsafe { private_data(object) }.get(**slot));
}
