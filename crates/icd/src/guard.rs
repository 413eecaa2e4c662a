//! What keeps a panic on our side of the C boundary. Each guard turns it into the nearest Vulkan
//! error that its kind of command has.

use ash::vk;
use lacuna_device::{Error, Recorder, catch, contain, tell_user};

use crate::abi::Handle;
use crate::failure::Result;

/// What a function in `api` may return for a command that returns `VkResult`.
pub trait Outcome {
    fn into_result(self) -> Result<vk::Result>;
}

impl Outcome for () {
    fn into_result(self) -> Result<vk::Result> {
        Ok(vk::Result::SUCCESS)
    }
}

impl Outcome for vk::Result {
    fn into_result(self) -> Result<vk::Result> {
        Ok(self)
    }
}

impl<T: Outcome> Outcome for Result<T> {
    fn into_result(self) -> Result<vk::Result> {
        self?.into_result()
    }
}

/// For a command that returns `VkResult`.
pub fn result<T: Outcome>(command: &str, call: impl FnOnce() -> T) -> vk::Result {
    contain(command, || call().into_result().unwrap_or_else(|failure| failure.report(command)))
        .unwrap_or(vk::Result::ERROR_UNKNOWN)
}

/// For a `vkCmd*` command: `vkEndCommandBuffer` returns the error.
pub fn record(
    command: &'static str,
    buffer: &Handle<vk::CommandBuffer>,
    call: impl FnOnce(&mut Recorder),
) {
    let id = buffer.id();
    if contain(command, || call(&mut buffer.recorder_for(command, id))).is_none()
        && let Some(buffer) = buffer.optional()
    {
        buffer.recorder().fail(Error::Internal);
    }
}

/// For a device's command that cannot return an error: the device is lost.
pub fn device<T: Default>(
    command: &str,
    device: &Handle<vk::Device>,
    call: impl FnOnce() -> T,
) -> T {
    catch(call).unwrap_or_else(|cause| {
        let message = format!("{command}: {cause}");
        tell_user(format_args!("{message}; the device is lost"));
        device.optional().inspect(|device| device.lose_because(message));
        T::default()
    })
}

/// For any other command.
pub fn value<T: Default>(command: &str, call: impl FnOnce() -> T) -> T {
    contain(command, call).unwrap_or_default()
}

/// Stands for a command without a result that belongs to an extension which the device lacks. It reads no
/// argument, so any signature fits.
pub extern "system" fn refuse_command() {
    static TOLD: lacuna_host::Notice = lacuna_host::Notice::new();
    TOLD.give("a command is ignored: it sets the state of an extension that the device lacks");
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    use super::*;

    #[test]
    #[ignore = "replaces the panic hook, so the next test runs it in a process of its own"]
    fn panicking_command() {
        lacuna_device::take_over_panic_reports();
        let code = result("vkExample", || -> Result { panic!("first\nsecond") });
        assert_eq!(code, vk::Result::ERROR_UNKNOWN);
    }

    #[test]
    fn a_panic_becomes_an_error_and_one_line() {
        let output = Command::new(std::env::current_exe().unwrap())
            .args(["--ignored", "--nocapture", "panicking_command"])
            .output()
            .unwrap();
        let stderr = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "{stderr}");
        assert_eq!(stderr.lines().count(), 1, "{stderr}");
        assert!(stderr.starts_with("lacuna: vkExample: internal error: first second"), "{stderr}");
        assert!(stderr.contains("guard.rs"), "{stderr}");
    }
}
