//! Buffers and images that come and go at random. Each must keep its contents until it is freed.

use anyhow::{Result, ensure};
use lacuna_client::{
    Buffer, Device, DeviceOptions, Image, ImageDesc, Instance, InstanceOptions, vk,
};

use crate::allocators::{Allocator, Resource, Use};

const RESOURCES: u64 = 400;
const MOST_ALIVE: usize = 60;

enum Object {
    Buffer(Buffer),
    Image(Image),
}

struct Live<A: Allocator> {
    object: Object,
    allocation: A::Allocation,
    seed: u64,
    size: usize,
}

struct Churn<'d, A> {
    device: &'d Device,
    allocator: A,
}

fn contents(seed: u64, size: usize) -> Vec<u8> {
    let mut bytes = vec![0; size];
    fastrand::Rng::with_seed(seed).fill(&mut bytes);
    bytes
}

impl<A: Allocator> Churn<'_, A> {
    fn buffer(&mut self, size: usize, usage: Use) -> Result<(Buffer, A::Allocation)> {
        let transfers = vk::BufferUsageFlags::TRANSFER_SRC | vk::BufferUsageFlags::TRANSFER_DST;
        let buffer = self
            .device
            .unbound_buffer(&vk::BufferCreateInfo::default().size(size as u64).usage(transfers))?;
        let (allocation, backing) = self.allocator.allocate(Resource::Buffer(&buffer), usage)?;
        buffer.bind(backing)?;
        Ok((buffer, allocation))
    }

    fn make(&mut self, rng: &mut fastrand::Rng) -> Result<Live<A>> {
        let limit = 2 << rng.u32(..9);
        let (sides, seed) = ([(); 2].map(|()| rng.u32(1..=limit)), rng.u64(..));
        let size = 4 * (sides[0] * sides[1]) as usize;
        let (staging, mut staged) = self.buffer(size, Use::Upload)?;
        self.allocator.write(&mut staged, &contents(seed, size))?;
        let (object, allocation) = match rng.u32(..3) {
            0 => {
                return Ok(Live {
                    object: Object::Buffer(staging),
                    allocation: staged,
                    seed,
                    size,
                });
            }
            1 => {
                let (buffer, allocation) = self.buffer(size, Use::Device)?;
                self.device.run(|rec| rec.copy_buffer(&staging, 0, &buffer, 0, size as u64))?;
                (Object::Buffer(buffer), allocation)
            }
            _ => {
                let image =
                    self.device.unbound_image(ImageDesc::d2(vk::Format::R8G8B8A8_UNORM, sides))?;
                let (allocation, backing) =
                    self.allocator.allocate(Resource::Image(&image), Use::Device)?;
                image.bind(backing)?;
                image.make_general()?;
                self.device
                    .run(|rec| rec.copy_buffer_to_image(&staging, 0, &image, image.level(0)))?;
                (Object::Image(image), allocation)
            }
        };
        drop(staging);
        self.allocator.free(staged)?;
        Ok(Live { object, allocation, seed, size })
    }

    fn check_and_free(&mut self, Live { object, allocation, seed, size }: Live<A>) -> Result<()> {
        let (readback, read) = self.buffer(size, Use::Readback)?;
        self.device.run(|rec| match &object {
            Object::Buffer(buffer) => rec.copy_buffer(buffer, 0, &readback, 0, size as u64),
            Object::Image(image) => {
                rec.copy_image_to_buffer(image.raw(), image.level(0), &readback)
            }
        })?;
        ensure!(
            self.allocator.read(&read, size)? == contents(seed, size),
            "a resource of {size} bytes lost its contents"
        );
        drop((object, readback));
        [allocation, read].into_iter().try_for_each(|one| self.allocator.free(one))
    }
}

pub fn run<A: Allocator>(new_allocator: fn(&Device) -> Result<A>) -> Result<String> {
    let device =
        Device::new(&Instance::new(InstanceOptions::default())?, DeviceOptions::default())?;
    let mut churn = Churn { device: &device, allocator: new_allocator(&device)? };
    let (mut rng, mut alive) = (fastrand::Rng::with_seed(1), Vec::new());
    for _ in 0..RESOURCES {
        alive.push(churn.make(&mut rng)?);
        while alive.len() > rng.usize(MOST_ALIVE / 2..MOST_ALIVE) {
            churn.check_and_free(alive.swap_remove(rng.usize(..alive.len())))?;
        }
    }
    alive.into_iter().try_for_each(|live| churn.check_and_free(live))?;
    Ok(format!("{RESOURCES} buffers and images keep every byte"))
}
