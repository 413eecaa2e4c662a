//! What a queue offers to a present, which `lacuna_wsi` supplies.

use lacuna_check::Timeline;
use lacuna_engine::{BufferImageCopy, Command, DeviceChange, Executor, record_present};
use lacuna_image::{Aspect, Region, Samples};
use lacuna_memory::{Bytes, DeviceAddress};

use crate::{Device, DeviceMask, Error, Image, Result};

/// Shows an image, on the queue's thread. It is dropped without running if the device is lost.
pub type Present = Box<dyn FnOnce(&mut ImageReader) -> Result + Send>;

/// Lets a present read images.
pub struct ImageReader<'a> {
    executor: &'a mut Executor,
    device: DeviceMask,
    order: Option<(&'a Timeline, &'a Device)>,
}

impl<'a> ImageReader<'a> {
    /// A reader of the first device's images.
    pub(crate) fn new(
        executor: &'a mut Executor,
        order: Option<(&'a Timeline, &'a Device)>,
    ) -> Self {
        Self { executor, device: DeviceMask(1), order }
    }

    /// Chooses the one device of a group whose instance of an image is read.
    pub fn choose_device(&mut self, mask: DeviceMask) {
        self.device = mask;
    }

    /// Tells the checker, if there is one, that `image` is presented.
    pub fn announce(&self, image: &Image) {
        let Some((timeline, device)) = self.order else { return };
        let members = device.members();
        let member = members.get(self.device.0.trailing_zeros() as usize).unwrap_or(&members[0]);
        let (watch, signal) = timeline.present(member.memory().bank());
        if let Ok(source) = image.subresource(Aspect::Color, 0, 0..1)
            && watch.is_thorough()
        {
            record_present(&watch, &source);
        }
        *image.last_present.lock() = Some(signal.into());
    }

    /// Copies the first layer of a 2D colour image into `rows`, without padding.
    ///
    /// # Safety
    ///
    /// The image is one of the queue's device, its memory has not been freed, and no work writes to it.
    #[expect(unsafe_code, reason = "runs a command on host memory")]
    pub unsafe fn read(&mut self, image: &Image, rows: &mut [u8]) -> Result {
        let source = image.subresource(Aspect::Color, 0, 0..1)?;
        let level = *source.level_layout();
        let size = level.element_size * level.elements.volume();
        if image.layout().shape.samples != Samples::X1 || size > Bytes(rows.len() as u64) {
            return Err(Error::Invalid("an image does not fit the rows that it is read into"));
        }
        let copy = BufferImageCopy {
            buffer: DeviceAddress::direct(rows.as_mut_ptr()),
            row_length: 0,
            image_height: 0,
            image: source,
            region: Region::whole(level.texels),
        };
        let devices = Command::Devices(DeviceChange::Mask(self.device.0));
        // SAFETY: `rows` is large enough, and the caller vouches for the image.
        Ok(unsafe {
            self.executor.execute(&[&[devices, Command::CopyImageToBuffer(Box::new(copy))]], None)
        }?)
    }
}
