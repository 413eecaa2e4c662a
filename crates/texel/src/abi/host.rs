//! What the host puts into a structure for generated code to follow.

use std::fmt;
use std::marker::PhantomData;

use lacuna_ir::Register;
use lacuna_memory::Bytes;

macro_rules! host_pointer {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        ///
        /// Nothing safe follows it. Whoever runs a routine on it vouches that the memory is alive.
        #[repr(transparent)]
        pub struct $name<T>(usize, PhantomData<fn() -> T>);

        impl<T> $name<T> {
            /// Points at nothing.
            pub const NULL: Self = Self(0, PhantomData);

            /// The pointer `bytes` further on.
            pub fn byte_add(self, bytes: Bytes) -> Self {
                Self(self.0.wrapping_add(bytes.as_usize()), PhantomData)
            }

            /// The address, as a routine's parameter.
            pub fn address(self) -> u64 {
                self.0 as u64
            }
        }

        impl<T> Clone for $name<T> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<T> Copy for $name<T> {}

        impl<T> Default for $name<T> {
            fn default() -> Self {
                Self::NULL
            }
        }

        impl<T> PartialEq for $name<T> {
            fn eq(&self, other: &Self) -> bool {
                self.0 == other.0
            }
        }

        impl<T> Eq for $name<T> {}

        impl<T> fmt::Debug for $name<T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{:#x}", self.0)
            }
        }
    };
}

host_pointer!(
    /// A pointer to one `T` or more in host memory, which a routine reads.
    HostPtr
);
host_pointer!(
    /// A pointer to one `T` or more in host memory, which a routine may write.
    HostMut
);

impl<T> HostPtr<T> {
    /// Points at one value.
    pub fn of(value: &T) -> Self {
        Self::first(std::slice::from_ref(value))
    }

    /// Points at all of `values`.
    pub fn first(values: &[T]) -> Self {
        Self(values.as_ptr().expose_provenance(), PhantomData)
    }

    /// Serves [`field!`](super::field). `_field` only gives the two types.
    #[doc(hidden)]
    pub fn project<U>(self, offset: usize, _field: fn(&T) -> &U) -> HostPtr<U> {
        HostPtr(self.0.wrapping_add(offset), PhantomData)
    }

    /// The same as a raw pointer.
    pub fn as_ptr(self) -> *const T {
        std::ptr::with_exposed_provenance(self.0)
    }
}

impl<T, const N: usize> HostPtr<[T; N]> {
    /// Points at one element.
    pub fn element(self, index: usize) -> HostPtr<T> {
        HostPtr(self.0.wrapping_add(index * size_of::<T>()), PhantomData)
    }
}

impl<T> HostMut<T> {
    /// Points at one value.
    pub fn of(value: &mut T) -> Self {
        Self::first(std::slice::from_mut(value))
    }

    /// Points at all of `values`.
    pub fn first(values: &mut [T]) -> Self {
        Self(values.as_mut_ptr().expose_provenance(), PhantomData)
    }
}

/// A host function that generated code calls through [`Ptr::call`](super::Ptr::call). It takes its
/// owner, three words of detail, `N` registers and the active lanes.
#[repr(transparent)]
pub struct Callback<Owner, const N: usize>(
    pub extern "C" fn(&Owner, u64, u64, u64, &mut [Register; N], u32),
);
