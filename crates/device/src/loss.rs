//! Why a device was lost, for `VK_EXT_device_fault`.

use ash::vk;

use crate::Device;

/// What is known of the loss of a device.
#[derive(Clone, Debug)]
pub struct Loss {
    /// The cause, in words.
    pub description: String,
    /// The access that faulted, if the checker found one.
    pub address: Option<vk::DeviceFaultAddressInfoEXT>,
}

impl Device {
    /// Puts the device in the lost state. The first cause is the one that is kept.
    pub fn lose_because(&self, cause: impl Into<String>) {
        _ = self.cause_of_loss.set(cause.into());
        self.lose();
    }

    /// Why the device was lost.
    pub fn loss(&self) -> Loss {
        if let Some(fault) = self.checker().and_then(|checker| checker.fault()) {
            let address = vk::DeviceFaultAddressInfoEXT {
                address_type: fault.access,
                reported_address: fault.address.0,
                address_precision: 1,
            };
            return Loss { description: fault.report.to_string(), address: Some(address) };
        }
        let description = match (self.cause_of_loss.get(), self.monitor().status()) {
            (Some(cause), _) => cause,
            (None, Err(_)) => "a call failed, and the cause is on stderr",
            (None, Ok(())) => "the device is not lost",
        };
        Loss { description: description.into(), address: None }
    }
}
