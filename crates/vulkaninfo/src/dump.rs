//! What `vulkaninfo`'s text says about each GPU's memory, in any layout since Vulkan 1.0.

use std::collections::BTreeMap;
use std::fmt;

use anyhow::{Context, Result, ensure};
use ash::vk::{self, MemoryHeapFlags, MemoryPropertyFlags, QueueFlags};
use lacuna_memory::profile::{DeviceType, SparseFeature};

use super::lines::{self, Line, number, truth};

/// The most GPUs in one text.
pub const MAX_GPUS: usize = 64;
const MAX_FAMILIES: usize = 64;
const MAX_NAME: usize = vk::MAX_PHYSICAL_DEVICE_NAME_SIZE;

/// The sparse members of `VkPhysicalDeviceFeatures`.
pub const FEATURES: [(&str, SparseFeature); 10] = [
    ("sparseBinding", SparseFeature::Binding),
    ("sparseResidencyBuffer", SparseFeature::Buffer),
    ("sparseResidencyImage2D", SparseFeature::Image2d),
    ("sparseResidencyImage3D", SparseFeature::Image3d),
    ("sparseResidency2Samples", SparseFeature::Samples2),
    ("sparseResidency4Samples", SparseFeature::Samples4),
    ("sparseResidency8Samples", SparseFeature::Samples8),
    ("sparseResidency16Samples", SparseFeature::Samples16),
    ("sparseResidencyAliased", SparseFeature::Aliased),
    ("shaderResourceResidency", SparseFeature::ShaderResidency),
];

/// The members of `VkPhysicalDeviceSparseProperties`.
pub const SPARSE_PROPERTIES: [&str; 5] = [
    "residencyStandard2DBlockShape",
    "residencyStandard2DMultisampleBlockShape",
    "residencyStandard3DBlockShape",
    "residencyAlignedMipSize",
    "residencyNonResidentStrict",
];

const LIMITS: [&str; 5] = [
    "maxMemoryAllocationCount",
    "maxMemoryAllocationSize",
    "bufferImageGranularity",
    "nonCoherentAtomSize",
    "sparseAddressSpaceSize",
];

/// All that the text has on one GPU. Any of it may be missing.
#[derive(Debug, Default, PartialEq)]
pub struct Gpu {
    pub number: Option<usize>,
    pub name: Option<String>,
    pub kind: Option<DeviceType>,
    /// By Vulkan's names.
    pub limits: BTreeMap<&'static str, u64>,
    /// Features and sparse properties, by Vulkan's names.
    pub truths: BTreeMap<&'static str, bool>,
    pub heaps: List<Heap>,
    pub types: List<MemoryType>,
    pub families: List<Family>,
}

/// Numbered elements, and how many the text announces.
#[derive(Debug, Default, PartialEq)]
pub struct List<T> {
    pub count: Option<u64>,
    pub elements: BTreeMap<usize, T>,
}

#[derive(Debug, Default, PartialEq)]
pub struct Heap {
    pub size: Option<u64>,
    pub flags: Option<MemoryHeapFlags>,
}

#[derive(Debug, Default, PartialEq)]
pub struct MemoryType {
    pub heap: Option<u32>,
    pub flags: Option<MemoryPropertyFlags>,
    pub optimal: Usable,
    pub linear: Usable,
}

/// The "usable for" list of one tiling.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Usable {
    /// Whether the text has the list at all.
    pub listed: bool,
    pub color: bool,
    pub depth: bool,
    pub excludes_sparse: bool,
}

#[derive(Debug, Default, PartialEq)]
pub struct Family {
    pub flags: Option<QueueFlags>,
    pub count: Option<u32>,
}

/// The element that the next lines belong to.
#[derive(Clone, Copy, Default)]
enum Within {
    #[default]
    Nothing,
    Heap(usize),
    Type(usize, Option<vk::ImageTiling>),
    Family(usize),
}

#[derive(Default)]
struct Parser {
    finished: Vec<Gpu>,
    gpu: Gpu,
    within: Within,
}

/// The GPUs of `text`, each with a number of its own.
pub fn parse(text: &str) -> Result<Vec<Gpu>> {
    let mut parser = Parser::default();
    for (index, raw) in text.split_inclusive('\n').enumerate() {
        let cleaned = lines::clean(raw);
        let line = lines::classify(&cleaned);
        // Where the text stops in mid-line, a value may have lost digits.
        let is_cut = !raw.ends_with('\n')
            && matches!(line, Line::Setting(key, value) if !value.contains(['(', ':']) && truth_named(key).is_none());
        if !is_cut {
            parser.take(line).with_context(|| format!("line {}", index + 1))?;
        }
    }
    parser.next_gpu()?;

    // A summary, or a second paste, repeats a GPU that the text already has.
    let mut gpus: Vec<Gpu> = Vec::new();
    let (full, brief): (Vec<_>, Vec<_>) = parser.finished.into_iter().partition(Gpu::has_memory);
    for gpu in full.into_iter().chain(brief) {
        let repeats = |known: &Gpu| {
            *known == gpu
                || !gpu.has_memory()
                    && known.name == gpu.name
                    && gpu.number.is_none_or(|number| known.number == Some(number))
        };
        if !gpus.iter().any(repeats) {
            gpus.push(gpu);
        }
    }
    gpus.sort_by_key(|gpu| gpu.number);
    let numbered = gpus.iter().all(|gpu| gpu.number.is_some_and(|number| number < MAX_GPUS));
    if !numbered || gpus.windows(2).any(|pair| pair[0].number == pair[1].number) {
        gpus.iter_mut().enumerate().for_each(|(place, gpu)| gpu.number = Some(place));
    }
    Ok(gpus)
}

impl Gpu {
    fn has_memory(&self) -> bool {
        !self.heaps.elements.is_empty() || !self.types.elements.is_empty()
    }
}

impl fmt::Display for Gpu {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "GPU {} ({})",
            self.number.unwrap_or(0),
            self.name.as_deref().unwrap_or("unnamed")
        )
    }
}

impl<T: Default> List<T> {
    fn at(&mut self, index: usize) -> &mut T {
        self.elements.entry(index).or_default()
    }
}

impl Parser {
    fn next_gpu(&mut self) -> Result<()> {
        let gpu = std::mem::take(&mut self.gpu);
        self.within = Within::Nothing;
        if gpu.name.is_some() || gpu.has_memory() {
            ensure!(self.finished.len() < MAX_GPUS, "there are more than {MAX_GPUS} GPUs");
            self.finished.push(gpu);
        }
        Ok(())
    }

    fn take(&mut self, line: Line<'_>) -> Result<()> {
        match line {
            Line::Gpu(number) => {
                self.next_gpu()?;
                self.gpu.number = Some(number);
            }
            Line::Element(name, index) => self.element(name, index)?,
            Line::Setting(key, value) => self.setting(key, value)?,
            Line::Words(words) => self.words(words),
        }
        Ok(())
    }

    fn element(&mut self, name: &str, index: usize) -> Result<()> {
        let Gpu { heaps, types, families, .. } = &self.gpu;
        let (within, is_repeat, most) = match name {
            "memoryHeaps" => {
                (Within::Heap(index), heaps.elements.contains_key(&index), vk::MAX_MEMORY_HEAPS)
            }
            "memoryTypes" => {
                let is_repeat = types.elements.contains_key(&index);
                (Within::Type(index, None), is_repeat, vk::MAX_MEMORY_TYPES)
            }
            "queueProperties" | "VkQueueFamilyProperties" => {
                (Within::Family(index), families.elements.contains_key(&index), MAX_FAMILIES)
            }
            _ => return Ok(()),
        };
        ensure!(index < most, "{name}[{index}] is past the limit of {most}");
        // Excerpts of two GPUs, without their headings.
        if is_repeat {
            self.next_gpu()?;
        }
        match within {
            Within::Heap(_) => _ = self.gpu.heaps.at(index),
            Within::Type(..) => _ = self.gpu.types.at(index),
            _ => _ = self.gpu.families.at(index),
        }
        self.within = within;
        Ok(())
    }

    /// The first value of a key counts, because prose after a dump may use the same words.
    fn setting(&mut self, key: &str, value: &str) -> Result<()> {
        let starts_another = match key {
            "deviceType" => self.gpu.name.is_some() || self.gpu.has_memory(),
            "deviceName" => self.gpu.has_memory(),
            "memoryHeaps" | "memoryHeapCount" => !self.gpu.heaps.elements.is_empty(),
            "memoryTypes" | "memoryTypeCount" => !self.gpu.types.elements.is_empty(),
            _ => false,
        };
        if starts_another {
            self.next_gpu()?;
        }
        let wide = || number(value).with_context(|| format!("{key} is not a number"));
        let narrow = || u32::try_from(wide()?).with_context(|| format!("{key} is too large"));
        let gpu = &mut self.gpu;
        match (key, self.within) {
            ("deviceType", _) => gpu.kind = Some(device_type(value)),
            ("deviceName", _) => _ = gpu.name.get_or_insert(value.chars().take(MAX_NAME).collect()),
            ("memoryHeaps" | "memoryHeapCount", _) => gpu.heaps.count = number(value),
            ("memoryTypes" | "memoryTypeCount", _) => gpu.types.count = number(value),
            ("size", Within::Heap(at)) => set(&mut gpu.heaps.at(at).size, wide)?,
            ("heapIndex", Within::Type(at, _)) => set(&mut gpu.types.at(at).heap, narrow)?,
            ("propertyFlags", Within::Type(at, _)) => {
                set(&mut gpu.types.at(at).flags, || narrow().map(MemoryPropertyFlags::from_raw))?;
            }
            ("queueCount", Within::Family(at)) => set(&mut gpu.families.at(at).count, narrow)?,
            ("queueFlags", Within::Family(at)) => {
                set(&mut gpu.families.at(at).flags, || Ok(queue_flags(value)))?;
            }
            ("flags", Within::Heap(_)) => self.words(value),
            _ => {
                if let Some((name, value)) = LIMITS.iter().find(|it| **it == key).zip(number(value))
                {
                    gpu.limits.entry(name).or_insert(value);
                } else if let Some((name, value)) = truth_named(key).zip(truth(value)) {
                    gpu.truths.entry(name).or_insert(value);
                }
            }
        }
        Ok(())
    }

    fn words(&mut self, words: &str) {
        let says_none = words.ends_with("None");
        match self.within {
            _ if words.contains("VkPhysicalDevice") => self.within = Within::Nothing,
            Within::Heap(at) => {
                let flag = match words {
                    _ if words.contains("HEAP_DEVICE_LOCAL_BIT") => MemoryHeapFlags::DEVICE_LOCAL,
                    _ if words.contains("HEAP_MULTI_INSTANCE") => MemoryHeapFlags::MULTI_INSTANCE,
                    _ if says_none => MemoryHeapFlags::empty(),
                    _ => return,
                };
                *self.gpu.heaps.at(at).flags.get_or_insert_default() |= flag;
            }
            Within::Type(at, before) => {
                // The list follows its tiling on the same line, or on lines of its own.
                let tiling = match words {
                    _ if words.contains("OPTIMAL:") => Some(vk::ImageTiling::OPTIMAL),
                    _ if words.contains("LINEAR:") => Some(vk::ImageTiling::LINEAR),
                    _ if words.ends_with(':') => None,
                    _ => before,
                };
                self.within = Within::Type(at, tiling);
                let usable = match tiling {
                    Some(vk::ImageTiling::OPTIMAL) => &mut self.gpu.types.at(at).optimal,
                    Some(_) => &mut self.gpu.types.at(at).linear,
                    None => return,
                };
                usable.color |= words.contains("color images");
                usable.depth |=
                    ["_UNORM", "_SFLOAT", "S8_UINT"].iter().any(|it| words.contains(it));
                usable.excludes_sparse |= words.contains("non-sparse");
                usable.listed |= says_none || usable.color || usable.depth;
            }
            Within::Nothing | Within::Family(_) => {}
        }
    }
}

fn truth_named(key: &str) -> Option<&'static str> {
    FEATURES.map(|(name, _)| name).into_iter().chain(SPARSE_PROPERTIES).find(|name| *name == key)
}

fn set<T>(slot: &mut Option<T>, value: impl FnOnce() -> Result<T>) -> Result<()> {
    if slot.is_none() {
        *slot = Some(value()?);
    }
    Ok(())
}

fn device_type(value: &str) -> DeviceType {
    let named = |kind: &&DeviceType| value.contains(&kind.to_string().to_uppercase());
    DeviceType::ALL.iter().find(named).copied().unwrap_or(DeviceType::Other)
}

/// Over the years: `GCD`, `GRAPHICS | SPARSE`, `QUEUE_GRAPHICS` and `QUEUE_GRAPHICS_BIT`.
fn queue_flags(value: &str) -> QueueFlags {
    if let Some(bits) = number(value) {
        return QueueFlags::from_raw(bits as u32);
    }
    let is_letters = value.chars().all(|letter| "GCDS.".contains(letter));
    [
        ('G', "GRAPHICS", QueueFlags::GRAPHICS),
        ('C', "COMPUTE", QueueFlags::COMPUTE),
        ('D', "TRANSFER", QueueFlags::TRANSFER),
        ('S', "SPARSE", QueueFlags::SPARSE_BINDING),
    ]
    .into_iter()
    .filter(
        |&(letter, word, _)| if is_letters { value.contains(letter) } else { value.contains(word) },
    )
    .fold(QueueFlags::empty(), |flags, (.., flag)| flags | flag)
}
