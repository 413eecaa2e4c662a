//! Typed pointers in generated code.

use std::cell::Cell;
use std::marker::PhantomData;

use lacuna_check::{CommandIndex, Lens};
use lacuna_ir::{Builder, LoadKind, Place, Register, Type, Val};
use lacuna_memory::{Bytes, DeviceAddress, PageTableView};
use smallvec::SmallVec;

use super::{Callback, HostMut, HostPtr};

/// A Rust type that generated code loads as one value.
pub trait Scalar {
    /// The type of that value.
    const TYPE: Type;
}

macro_rules! scalars {
    ($($ir:ident: $($rust:ty),*;)*) => {$($(
        impl Scalar for $rust {
            const TYPE: Type = Type::$ir;
        }
    )*)*};
}
scalars! {
    I16: u16;
    I32: u32, i32, CommandIndex;
    F32: f32;
    I64: u64, Lens, Bytes, DeviceAddress, PageTableView;
    I64: unsafe extern "C" fn(u64, u64, u64, u64, *mut Register, u32);
}

impl<T> Scalar for HostPtr<T> {
    const TYPE: Type = Type::I64;
}

impl<T> Scalar for HostMut<T> {
    const TYPE: Type = Type::I64;
}

impl<Owner, const N: usize> Scalar for Callback<Owner, N> {
    const TYPE: Type = Type::I64;
}

/// Where a `T` lies on the host, for each lane.
pub struct Ptr<'b, T> {
    base: Val<'b>,
    /// The `I32` bytes that indices have added. They stay out of the base, so that it stays uniform.
    indexed: Option<Val<'b>>,
    offset: u32,
    pointee: PhantomData<fn() -> T>,
}

impl<T> Clone for Ptr<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Ptr<'_, T> {}

impl<'b, T> Ptr<'b, T> {
    /// Takes an `I64` as the address of a `T`.
    pub fn new(address: Val<'b>) -> Self {
        Self { base: address, indexed: None, offset: 0, pointee: PhantomData }
    }

    /// The builder that it belongs to.
    pub fn builder(self) -> &'b Builder {
        self.base.builder()
    }

    fn inner<U>(self, offset: usize) -> Ptr<'b, U> {
        let Self { base, indexed, .. } = self;
        Ptr { base, indexed, offset: self.offset + offset as u32, pointee: PhantomData }
    }

    /// Serves [`field!`](super::field). `_field` only gives the two types.
    #[doc(hidden)]
    pub fn project<U>(self, offset: usize, _field: fn(&T) -> &U) -> Ptr<'b, U> {
        self.inner(offset)
    }

    /// The `T` that lies an `I32` number of them further on. The caller bounds `index`.
    pub fn nth(self, index: Val<'b>) -> Self {
        self.byte_add(index * size_of::<T>() as u32)
    }

    /// The `T` that lies an `I32` number of bytes further on.
    pub fn byte_add(self, bytes: Val<'b>) -> Self {
        Self { indexed: Some(self.indexed.map_or(bytes, |earlier| earlier + bytes)), ..self }
    }

    /// The same pointer with its indices in its base, which is cheaper if they are uniform.
    pub fn uniform(self) -> Self {
        let base = self.indexed.map_or(self.base, |bytes| self.base + bytes.to(Type::I64));
        Self { base, indexed: None, ..self }
    }

    /// The `I64` address.
    pub fn address(self) -> Val<'b> {
        self.uniform().base + self.offset
    }

    /// The location, for an access that is not of one `T`.
    pub fn place(self) -> Place<'b> {
        let fixed = self.builder().int(self.offset);
        self.base.at(self.indexed.map_or(fixed, |bytes| bytes + fixed))
    }
}

impl<'b, T: Scalar> Ptr<'b, T> {
    fn load(self, wanted: Option<Val<'b>>, kind: LoadKind) -> Val<'b> {
        const { assert!(size_of::<T>() == T::TYPE.bytes() as usize) };
        let place = self.place();
        Place { predicate: wanted.unwrap_or(place.predicate), ..place }.load(T::TYPE, kind)
    }

    /// The value, which does not change while the routine runs.
    pub fn get(self) -> Val<'b> {
        self.load(None, LoadKind::Invariant)
    }

    /// The same in the lanes where `wanted` holds, and zero in the rest.
    pub fn get_if(self, wanted: Val<'b>) -> Val<'b> {
        self.load(Some(wanted), LoadKind::Invariant)
    }

    /// The same as [`Self::get`], through one load of all of the few 32-bit fields of `whole`.
    pub fn get_with<Whole>(self, whole: Ptr<'b, Whole>) -> Val<'b> {
        const { assert!(size_of::<T>() == 4 && size_of::<Whole>() <= 16) };
        let words = whole.place().load_many(Type::I32, size_of::<Whole>() / 4, LoadKind::Invariant);
        words[self.offset_in(whole) as usize / 4].bitcast(T::TYPE)
    }

    /// How many bytes it lies after the start of `whole`, from which it was reached by fields alone.
    pub fn offset_in<Whole>(self, whole: Ptr<'b, Whole>) -> u32 {
        self.offset - whole.offset
    }

    /// Stores a value. The builder refuses one of another size.
    pub fn set(self, value: Val<'b>) {
        self.place().store(&[value.bitcast(T::TYPE)]);
    }

    /// The low 32 bits of a 64-bit number.
    pub fn low_word(self) -> Ptr<'b, u32> {
        const { assert!(size_of::<T>() == 8 && !T::TYPE.is_float()) };
        self.inner(0)
    }
}

impl<'b> Ptr<'b, u32> {
    /// The low half and the high half.
    pub fn halves(self) -> Ptr<'b, [u16; 2]> {
        self.inner(0)
    }
}

impl<'b, T> Ptr<'b, Cell<T>> {
    /// What the cell holds, to be read with [`Ptr::current`].
    pub fn content(self) -> Ptr<'b, T> {
        self.inner(0)
    }
}

impl<'b, T: Scalar> Ptr<'b, T> {
    /// The value now, if this thread may change it while the routine runs.
    pub fn current(self) -> Val<'b> {
        self.load(None, LoadKind::Plain)
    }
}

impl<'b, T, const N: usize> Ptr<'b, [T; N]> {
    /// One element.
    ///
    /// # Panics
    ///
    /// If there is none at `index`.
    pub fn element(self, index: usize) -> Ptr<'b, T> {
        assert!(index < N, "an array of {N} has no element {index}");
        self.inner(index * size_of::<T>())
    }

    /// Every element.
    pub fn each(self) -> [Ptr<'b, T>; N] {
        std::array::from_fn(|index| self.element(index))
    }

    /// The element at an `I32` index, which the caller bounds.
    pub fn index(self, index: Val<'b>) -> Ptr<'b, T> {
        self.element(0).nth(index)
    }
}

impl<'b> Ptr<'b, [u32; 16]> {
    /// The element that each lane picks, with one load and a shuffle.
    pub fn look_up(self, index: Val<'b>) -> Val<'b> {
        self.address().at(index * 4).load(Type::I32, LoadKind::Table)
    }
}

impl<'b, T> Ptr<'b, HostPtr<T>> {
    /// What the pointer points at.
    pub fn follow(self) -> Ptr<'b, T> {
        Ptr::new(self.get())
    }
}

impl<'b, T> Ptr<'b, HostMut<T>> {
    /// What the pointer points at.
    pub fn follow(self) -> Ptr<'b, T> {
        Ptr::new(self.get())
    }
}

impl<'b, Owner, const N: usize> Ptr<'b, Callback<Owner, N>> {
    /// Calls the function, and gives its first registers afterwards.
    pub fn call(
        self,
        owner: Ptr<'b, Owner>,
        detail: u64,
        registers: [Val<'b>; N],
        results: &[Type],
    ) -> SmallVec<[Val<'b>; 4]> {
        self.call_with(owner, [self.builder().constant(Type::I64, detail); 3], registers, results)
    }

    /// The same with three uniform `I64` details.
    pub fn call_with(
        self,
        owner: Ptr<'b, Owner>,
        [first, second, third]: [Val<'b>; 3],
        registers: [Val<'b>; N],
        results: &[Type],
    ) -> SmallVec<[Val<'b>; 4]> {
        const { assert!(N > 0, "a call without registers has none to refer to") };
        self.builder().call(
            self.get(),
            [owner.address(), first, second, third],
            &registers,
            results,
        )
    }
}
