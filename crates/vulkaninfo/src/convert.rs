//! From what a dump says to a profile. Whatever differs from the dump gets a note.

use anyhow::{Context, Result, bail, ensure};
use ash::vk::{MemoryHeapFlags, MemoryPropertyFlags};
use lacuna_memory::profile::{
    FORMAT_VERSION, HeapEntry, HeapFlag, HeapSize, Limits, ProfileError, ProfileFile, QueueEntry,
    QueueFlag, Refusal, Size, Sparse, TypeEntry, TypeFlag, Violation,
};
use lacuna_memory::{ADDRESS_SPACE, Bytes};

use super::dump::{Gpu, List, MemoryType};
use super::scan::{FEATURES, SPARSE_PROPERTIES};

/// Vulkan's least `sparseAddressSpaceSize` and `maxMemoryAllocationSize`.
const MIN_ADDRESS_SPACE: Bytes = Bytes::mib(2048);
const MIN_ALLOCATION_LIMIT: Bytes = Bytes::mib(1024);

/// What to do when the limits or the queues are missing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gaps {
    /// Fail.
    Refuse,
    /// Use defaults.
    Fill,
}

/// A legal profile, and how it differs from its GPU.
pub struct Imported {
    /// The profile.
    pub file: ProfileFile,
    /// One sentence for each difference.
    pub notes: Vec<String>,
}

impl Imported {
    /// The text of the file, with the notes as comments.
    pub fn to_toml(&self) -> String {
        let comments: String = self.notes.iter().map(|note| format!("# Note: {note}.\n")).collect();
        comments + &self.file.to_toml()
    }
}

struct Conversion<'a> {
    gpu: &'a Gpu,
    gaps: Gaps,
    notes: Vec<String>,
}

/// The profile that behaves most like `gpu`.
pub fn convert(gpu: &Gpu, gaps: Gaps) -> Result<Imported> {
    let mut conversion = Conversion { gpu, gaps, notes: Vec::new() };
    let (heaps, types) = (conversion.heaps()?, conversion.types()?);
    if gpu.is_name_wrapped {
        conversion.note("the name is wrapped, so it may have gained or lost a space");
    }
    if gpu.kind.is_none() {
        conversion.note("the text lacks deviceType, so the profile has Lacuna's own");
    }
    let mut file = ProfileFile {
        version: FORMAT_VERSION,
        name: gpu.name.clone().unwrap_or_else(|| "unnamed GPU".to_owned()),
        description: "Imported from vulkaninfo".to_owned(),
        device_type: gpu.kind.unwrap_or_default(),
        devices: None,
        allow_misordered_types: false,
        limits: conversion.limits()?,
        behaviour: Default::default(),
        queues: conversion.queues()?,
        sparse: conversion.sparse(),
        heaps,
        types,
    };
    conversion.settle(&mut file)?;
    Ok(Imported { file, notes: conversion.notes })
}

/// The elements of a list, if none is missing.
fn whole<'a, T, U>(
    list: &'a List<T>,
    name: &str,
    complete: impl Fn(&'a T) -> Option<U>,
) -> Result<Vec<U>> {
    let Some(seen) = list.elements.keys().next_back().map(|&last| last as u64 + 1) else {
        bail!("the text has no {name}: it is cut short, or comes from `vulkaninfo --summary`");
    };
    let count = list.count.unwrap_or(seen);
    ensure!(seen <= count, "the text announces {count} {name}, but lists {seen}");
    let element = |index| {
        (list.elements.get(&(index as usize)).and_then(&complete))
            .with_context(|| format!("{name}[{index}] is missing or cut short"))
    };
    (0..count).map(element).collect()
}

impl Conversion<'_> {
    fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    fn gap(&mut self, what: &str, instead: &str) -> Result<()> {
        ensure!(
            self.gaps == Gaps::Fill,
            "the text lacks {what}: get all of vulkaninfo's output, or pass --partial for defaults"
        );
        self.note(format!("the text lacks {what}, so the profile has {instead}"));
        Ok(())
    }

    fn heaps(&mut self) -> Result<Vec<HeapEntry>> {
        let Gpu { heaps, types, .. } = self.gpu;
        // The first versions print no flags, but those of a heap follow from its types.
        let implied = |heap| {
            let mut own = types.elements.values().filter(|it| it.heap == Some(heap));
            let local =
                |flags: MemoryPropertyFlags| flags.contains(MemoryPropertyFlags::DEVICE_LOCAL);
            let is_local = own.any(|it| it.flags.is_some_and(local));
            if is_local { MemoryHeapFlags::DEVICE_LOCAL } else { MemoryHeapFlags::empty() }
        };
        let found = whole(heaps, "memoryHeaps", |heap| Some((heap.size?, heap.flags)))?;
        let entry = |(index, (size, flags)): (u32, (u64, Option<MemoryHeapFlags>))| HeapEntry {
            size: HeapSize::Fixed(Bytes(size)),
            flags: HeapFlag::from_vk(flags.unwrap_or_else(|| implied(index))),
        };
        Ok((0..).zip(found).map(entry).collect())
    }

    fn types(&mut self) -> Result<Vec<TypeEntry>> {
        let gpu = self.gpu;
        let found = whole(&gpu.types, "memoryTypes", |it| Some((it.heap?, it.flags?, it)))?;
        if gpu.types.count.is_none() || gpu.heaps.count.is_none() {
            self.gap("the count of heaps or of memory types", "those that are listed")?;
        }
        let (mut entries, mut left_out, mut unlisted) = (Vec::new(), Vec::new(), Vec::new());
        for (index, (heap, bits, described)) in found.into_iter().enumerate() {
            let flags = TypeFlag::from_vk(bits);
            if TypeFlag::to_vk(&flags) != bits {
                left_out.push(index);
                continue;
            }
            let refuses = self.refusals(described).unwrap_or_else(|| {
                unlisted.push(index);
                Vec::new()
            });
            entries.push(TypeEntry { heap, flags, refuses });
        }
        if !left_out.is_empty() {
            self.note(format!(
                "memory types {left_out:?} are protected or need a vendor's extension, and are left \
                 out; later types move up"
            ));
        }
        if !unlisted.is_empty() {
            self.note(format!(
                "the text does not say which images suit memory types {unlisted:?}, so all do"
            ));
        }
        Ok(entries)
    }

    fn refusals(&self, &MemoryType { optimal, linear, .. }: &MemoryType) -> Option<Vec<Refusal>> {
        let has_sparse = self.gpu.truths.get("sparseBinding") == Some(&true);
        let refusals = [
            (Refusal::OptimalImages, !optimal.color && !optimal.depth),
            (Refusal::ColorImages, !optimal.color && optimal.depth),
            (Refusal::DepthImages, optimal.color && !optimal.depth),
            (Refusal::LinearImages, !linear.color && !linear.depth),
            (Refusal::SparseResources, has_sparse && optimal.excludes_sparse),
        ];
        let refused = refusals.into_iter().filter_map(|(refusal, holds)| holds.then_some(refusal));
        (optimal.listed && linear.listed).then(|| refused.collect())
    }

    fn limits(&mut self) -> Result<Limits> {
        let (default, found) = (Limits::default(), &self.gpu.limits);
        let mut limit = |name, default: u64| match found.get(name) {
            Some(&value) => Ok(value),
            None => self.gap(name, &default.to_string()).map(|()| default),
        };
        let count = limit("maxMemoryAllocationCount", default.max_allocations.into())?;
        let granularity = limit("bufferImageGranularity", default.buffer_image_granularity.0.0)?;
        let atom = limit("nonCoherentAtomSize", default.non_coherent_atom_size.0.0)?;
        let largest = found.get("maxMemoryAllocationSize").map(|&size| Bytes(size));
        if largest.is_some_and(|size| size < MIN_ALLOCATION_LIMIT) {
            self.note("maxMemoryAllocationSize is below Vulkan's least, and is raised to that");
        }
        Ok(Limits {
            max_allocations: count.try_into().context("maxMemoryAllocationCount is too large")?,
            max_allocation_size: largest.map(|size| Size(size.max(MIN_ALLOCATION_LIMIT))),
            non_coherent_atom_size: Size(Bytes(atom)),
            buffer_image_granularity: Size(Bytes(granularity)),
        })
    }

    fn queues(&mut self) -> Result<Vec<QueueEntry>> {
        if self.gpu.families.elements.is_empty() {
            self.gap("the queue families", "one queue that takes all work")?;
            return Ok(vec![QueueEntry { flags: QueueFlag::ALL.to_vec(), count: 1 }]);
        }
        let families = whole(&self.gpu.families, "queueProperties", |family| {
            Some(QueueEntry { flags: QueueFlag::from_vk(family.flags?), count: family.count? })
        })?;
        let is_usable = |family: &QueueEntry| !family.flags.is_empty() && family.count > 0;
        let idle: Vec<_> = (0..families.len()).filter(|&at| !is_usable(&families[at])).collect();
        if !idle.is_empty() {
            self.note(format!(
                "queue families {idle:?} take only work that Lacuna lacks, such as video, and are \
                 left out"
            ));
        }
        Ok(families.into_iter().filter(is_usable).collect())
    }

    fn sparse(&mut self) -> Sparse {
        let truths = &self.gpu.truths;
        let features: Option<Vec<_>> = FEATURES
            .iter()
            .map(|(name, feature)| Some(truths.get(name)?.then_some(*feature)))
            .collect();
        let features = match features {
            Some(features) => Some(features.into_iter().flatten().collect::<Vec<_>>()),
            None => {
                self.note("the text lacks the sparse features, so a sparse queue implies them all");
                None
            }
        };
        let mut sparse = Sparse { features, ..Sparse::default() };
        if sparse.features.as_ref().is_some_and(Vec::is_empty) {
            return sparse;
        }
        let properties = [
            &mut sparse.standard_2d_block_shape,
            &mut sparse.standard_2d_multisample_block_shape,
            &mut sparse.standard_3d_block_shape,
            &mut sparse.aligned_mip_size,
            &mut sparse.non_resident_strict,
        ];
        for (name, property) in SPARSE_PROPERTIES.into_iter().zip(properties) {
            *property = truths.get(name).copied().unwrap_or(*property);
        }
        if !SPARSE_PROPERTIES.iter().all(|name| truths.contains_key(name)) {
            self.note("the text lacks sparse properties, so those are Lacuna's own");
        }
        if let Some(&size @ 1..) = self.gpu.limits.get("sparseAddressSpaceSize") {
            sparse.address_space = Size(Bytes(size).clamp(MIN_ADDRESS_SPACE, ADDRESS_SPACE));
            if sparse.address_space != Size(Bytes(size)) {
                let kept = sparse.address_space;
                self.note(format!(
                    "the sparse address space is {kept}, the nearest that Lacuna has"
                ));
            }
        } else {
            self.note("the text gives no sparse address space, so that is Lacuna's own");
        }
        sparse
    }

    /// Mends what real drivers and old versions of `vulkaninfo` get wrong, and refuses the rest.
    fn settle(&mut self, file: &mut ProfileFile) -> Result<()> {
        loop {
            let Err(error) = file.resolve() else { return Ok(()) };
            let can_bind = |it: &QueueEntry| it.flags.contains(&QueueFlag::SparseBinding);
            let refuses = file.types.iter().any(|entry| !entry.refuses.is_empty());
            match &error {
                ProfileError::Forbidden(Violation::TypeOrder { .. }) => {
                    file.allow_misordered_types = true;
                    self.note(
                        "the memory types are in an order that Vulkan forbids, which is kept",
                    );
                }
                ProfileError::Forbidden(Violation::NoSparseFamily)
                    if !file.queues.iter().any(can_bind) =>
                {
                    file.queues[0].flags.push(QueueFlag::SparseBinding);
                    self.note("the text names no sparse queue family, so family 0 is one");
                }
                ProfileError::Forbidden(Violation::Homeless { class, .. }) if refuses => {
                    let only_sparse = class.sparse && file.types.iter().any(refuses_sparse);
                    for entry in &mut file.types {
                        entry.refuses.retain(|&it| only_sparse && it != Refusal::SparseResources);
                    }
                    let what = if only_sparse { "sparse resources" } else { "every resource" };
                    self.note(format!("no memory type suits {class}, so all of them take {what}"));
                }
                _ => return Err(error).context("Vulkan forbids what it reports"),
            }
        }
    }
}

fn refuses_sparse(entry: &TypeEntry) -> bool {
    entry.refuses.contains(&Refusal::SparseResources)
}
