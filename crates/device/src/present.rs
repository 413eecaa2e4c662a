//! What a queue offers to a present, which `lacuna_wsi` supplies.

use lacuna_image::{Aspect, Region};
use lacuna_memory::{Bytes, DeviceAddress};
use lacuna_raster::{BufferImageCopy, Command, DeviceChange, Executor};

use crate::{DeviceMask, Image, Result};

/// Shows an image, on the queue's thread. It is dropped without running if the device is lost.
pub type Present = Box<dyn FnOnce(&mut ImageReader) -> Result + Send>;

/// Lets a present read images.
pub struct ImageReader<'a> {
    executor: &'a mut Executor,
    device: DeviceMask,
}

impl<'a> ImageReader<'a> {
    /// A reader of the first device's images.
    pub(crate) fn new(executor: &'a mut Executor) -> Self {
        Self { executor, device: DeviceMask(1) }
    }

    /// Chooses the one device of a group whose instance of an image is read.
    pub fn choose_device(&mut self, mask: DeviceMask) {
        self.device = mask;
    }

    /// Copies the first layer of a 2D colour image into `rows`, without padding.
    #[expect(unsafe_code, reason = "runs a command on host memory")]
    pub fn read(&mut self, image: &Image, rows: &mut [u8]) -> Result {
        let source = image.subresource(Aspect::Color, 0, 0..1)?;
        let level = *source.level_layout();
        assert!(level.element_size * level.elements.volume() <= Bytes(rows.len() as u64));
        let copy = BufferImageCopy {
            buffer: DeviceAddress::direct(rows.as_mut_ptr()),
            row_length: 0,
            image_height: 0,
            image: source,
            region: Region::whole(level.texels),
        };
        let devices = Command::Devices(DeviceChange::Mask(self.device.0));
        // SAFETY: `rows` is large enough, and a borrowed image keeps its memory mapped.
        Ok(unsafe {
            self.executor.execute(&[devices, Command::CopyImageToBuffer(Box::new(copy))])
        }?)
    }
}
