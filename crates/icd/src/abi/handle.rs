//! Handles, and the one path by which every object is created and destroyed.
//!
//! A handle of any type is the address of a [`Slot`].

use std::mem::ManuallyDrop;
use std::ops::Deref;
use std::ptr::{self, NonNull};
use std::sync::OnceLock;
use std::sync::atomic::AtomicUsize;

use ash::vk;
use lacuna_device::{NameLease, ObjectId, ObjectLease, PrivateData, admit, refuse};

use super::{Allocator, Out};
use crate::failure::{Failure, Result};

/// What the loader expects in the first word of a new dispatchable object.
const LOADER_MAGIC: usize = 0x01CD_C0DE;

/// A type of handle.
pub trait Kind: vk::Handle + Copy + 'static {
    /// Its name in C.
    const NAME: &str;
    /// What the handle stands for.
    type Object: Send + Sync;
}

#[repr(C)]
struct Header {
    /// The loader overwrites this with its dispatch table.
    loader_data: AtomicUsize,
    private_data: PrivateData,
    name: OnceLock<Box<NameLease>>,
    /// Tells a checker that the application has yet to destroy the object.
    alive: Option<Box<ObjectLease>>,
    /// What made the slot, and makes those of children that bring no allocator of their own.
    allocator: Allocator,
}

#[repr(C)]
struct Slot<T> {
    header: Header,
    object: T,
}

fn slot_of<H: Kind>(handle: H) -> Option<NonNull<Slot<H::Object>>> {
    NonNull::new(ptr::with_exposed_provenance_mut(handle.as_raw() as usize))
}

/// The object behind a handle, unless that is null.
///
/// # Safety
///
/// `handle` is null, or is live for `'a`.
pub unsafe fn object<'a, H: Kind>(handle: H) -> Option<&'a H::Object> {
    // SAFETY: the caller's promise.
    slot_of(handle).map(|slot| unsafe { &(*slot.as_ptr()).object })
}

/// A handle that is null or live.
#[repr(transparent)]
pub struct Handle<H>(H);

impl<H: Kind> Handle<H> {
    /// # Safety
    ///
    /// `handle` is null, or stays live for as long as the result is used.
    pub unsafe fn new(handle: H) -> Self {
        Self(handle)
    }

    pub fn raw(&self) -> H {
        self.0
    }

    /// The allocator that made the handle.
    pub fn allocator(&self) -> Allocator {
        // SAFETY: the handle is live, by the promise of `new`.
        slot_of(self.0).map(|slot| unsafe { (*slot.as_ptr()).header.allocator }).unwrap_or_default()
    }

    /// How reports know the object.
    pub fn id(&self) -> ObjectId {
        ObjectId { object_type: H::TYPE, handle: self.raw().as_raw() }
    }

    /// The object, unless the handle is null.
    pub fn optional(&self) -> Option<&H::Object> {
        // SAFETY: the handle is live, by the promise of `new`.
        unsafe { object(self.0) }
    }
}

impl<H: Kind> Deref for Handle<H> {
    type Target = H::Object;
    fn deref(&self) -> &H::Object {
        self.optional().unwrap_or_else(|| refuse_null(H::NAME))
    }
}

#[cold]
fn refuse_null(name: &str) -> ! {
    refuse(format_args!("a {name} is VK_NULL_HANDLE, where the call needs a valid one"))
}

/// A live handle that is destroyed on drop: one that belongs to a parent object, or is not yet the
/// application's.
pub struct Owned<H: Kind>(Handle<H>);

// SAFETY: the object is `Send` and `Sync`, and Vulkan may call allocation callbacks on any thread
// that calls into the driver.
unsafe impl<H: Kind> Send for Owned<H> {}
// SAFETY: as above.
unsafe impl<H: Kind> Sync for Owned<H> {}

impl<H: Kind> Owned<H> {
    /// Allocates a handle, then builds its object, which may want to know its identity.
    pub fn build(
        allocator: Allocator,
        build: impl FnOnce(ObjectId) -> Result<H::Object>,
    ) -> Result<Self> {
        /// Gives the block back if `build` fails or panics.
        struct Unfilled<T>(NonNull<T>, Allocator);
        impl<T> Drop for Unfilled<T> {
            fn drop(&mut self) {
                // SAFETY: the block came from this allocator, and nothing else has it.
                unsafe { self.1.free(self.0) }
            }
        }

        admit(H::TYPE)?;
        let scope = match H::TYPE {
            vk::ObjectType::INSTANCE => vk::SystemAllocationScope::INSTANCE,
            vk::ObjectType::DEVICE => vk::SystemAllocationScope::DEVICE,
            _ => vk::SystemAllocationScope::OBJECT,
        };
        let slot =
            allocator.allocate::<Slot<H::Object>>(scope).ok_or(Failure::OUT_OF_HOST_MEMORY)?;
        let unfilled = Unfilled(slot, allocator);
        let handle = slot.as_ptr().expose_provenance() as u64;
        let object = build(ObjectId { object_type: H::TYPE, handle })?;
        std::mem::forget(unfilled);

        let header = Header {
            loader_data: LOADER_MAGIC.into(),
            private_data: PrivateData::default(),
            name: OnceLock::new(),
            alive: None,
            allocator,
        };
        // SAFETY: the block is fresh and has the layout of a slot.
        unsafe { slot.write(Slot { header, object }) };
        Ok(Self(Handle(H::from_raw(handle))))
    }

    /// A handle for an object that does not need to know its identity.
    pub fn new(allocator: Allocator, object: H::Object) -> Result<Self> {
        Self::build(allocator, |_| Ok(object))
    }

    /// Leaves it to the application to destroy the handle before `device`.
    pub fn release_on(self, device: &lacuna_device::Device) -> H {
        let id = ObjectId { object_type: H::TYPE, handle: self.raw().as_raw() };
        if let Some((lease, slot)) = device.lease(id).zip(slot_of(self.raw())) {
            // SAFETY: the handle is live, and nobody else has it yet.
            unsafe { (*slot.as_ptr()).header.alive = Some(Box::new(lease)) };
        }
        self.release()
    }

    /// Leaves it to the application to destroy the handle.
    pub fn release(self) -> H {
        ManuallyDrop::new(self).raw()
    }
}

impl<H: Kind> Deref for Owned<H> {
    type Target = Handle<H>;
    fn deref(&self) -> &Handle<H> {
        &self.0
    }
}

impl<H: Kind> Drop for Owned<H> {
    fn drop(&mut self) {
        // SAFETY: this value owns the handle.
        unsafe { destroy(self.raw(), Allocator::default()) }
    }
}

/// The last two arguments of a `vkCreate*` command.
pub struct New<'a, H> {
    out: &'a mut Out<H>,
    allocator: Allocator,
    device: Option<&'a lacuna_device::Device>,
}

impl<'a, H: Kind> New<'a, H> {
    pub fn at(out: &'a mut Out<H>, allocator: Allocator) -> Self {
        Self { out, allocator, device: None }
    }

    /// The same, for a child of `device`.
    pub fn on(device: &'a Handle<vk::Device>, out: &'a mut Out<H>, allocator: Allocator) -> Self {
        Self { out, allocator, device: Some(&device.device) }
    }

    /// The allocator for the object, and for those that come with it.
    pub fn allocator(&self) -> Allocator {
        self.allocator
    }

    /// Hands the application an object that needs to know its own identity.
    pub fn build(self, build: impl FnOnce(ObjectId) -> Result<H::Object>) -> Result {
        let object = Owned::<H>::build(self.allocator, build)?;
        self.out.write(match self.device {
            Some(device) => object.release_on(device),
            None => object.release(),
        });
        Ok(())
    }

    /// Hands the application an object.
    pub fn put(self, object: impl Into<H::Object>) -> Result {
        self.build(|_| Ok(object.into()))
    }
}

/// # Safety
///
/// `handle` is null, or is live and is not used again. If `allocator` has callbacks, they are
/// compatible with those that made it.
pub unsafe fn destroy<H: Kind>(handle: H, allocator: Allocator) {
    if let Some(slot) = slot_of(handle) {
        // SAFETY: the caller's promise.
        unsafe {
            let allocator = allocator.or(Handle(handle).allocator());
            // The object may want its name as it goes, and the next owner of the block must not have it.
            let name = (*slot.as_ptr()).header.name.take();
            slot.drop_in_place();
            drop(name);
            allocator.free(slot);
        }
    }
}

/// The private data of an object of any type.
///
/// # Safety
///
/// `handle` is null, or is live for `'a`.
pub unsafe fn private_data<'a>(handle: u64) -> &'a PrivateData {
    if handle == 0 {
        refuse("objectHandle is VK_NULL_HANDLE");
    }
    // SAFETY: every slot starts with a header.
    unsafe { &(*ptr::with_exposed_provenance::<Header>(handle as usize)).private_data }
}

/// Where an object of any type keeps the lease on its debug name.
///
/// # Safety
///
/// `handle` is live for `'a`.
pub unsafe fn name_lease<'a>(handle: u64) -> &'a OnceLock<Box<NameLease>> {
    // SAFETY: every slot starts with a header.
    unsafe { &(*ptr::with_exposed_provenance::<Header>(handle as usize)).name }
}
