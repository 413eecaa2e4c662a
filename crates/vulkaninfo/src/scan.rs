//! Finding the statements of `vulkaninfo`'s text among all else that a file may hold.
//!
//! Neither indentation nor line breaks survive pasting, so a statement is known by its words alone.

use ash::vk::{ImageTiling, MemoryHeapFlags};
use lacuna_memory::profile::SparseFeature;

use super::cursor::{Cursor, Name, is_word_byte};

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

const NUMBERS: [(&str, Quantity); 13] = [
    ("maxMemoryAllocationCount", Quantity::Limit),
    ("maxMemoryAllocationSize", Quantity::Limit),
    ("bufferImageGranularity", Quantity::Limit),
    ("nonCoherentAtomSize", Quantity::Limit),
    ("sparseAddressSpaceSize", Quantity::Limit),
    ("memoryHeaps", Quantity::Heaps),
    ("memoryHeapCount", Quantity::Heaps),
    ("memoryTypes", Quantity::Types),
    ("memoryTypeCount", Quantity::Types),
    ("size", Quantity::Size),
    ("heapIndex", Quantity::HeapIndex),
    ("propertyFlags", Quantity::PropertyFlags),
    ("queueCount", Quantity::Queues),
];

const LISTS: [(&str, ListKind); 4] = [
    ("memoryHeaps", ListKind::Heaps),
    ("memoryTypes", ListKind::Types),
    ("queueProperties", ListKind::Families),
    ("VkQueueFamilyProperties", ListKind::Families),
];

/// These count inside longer words too, because versions differ in their prefixes.
const PHRASES: [(&str, Phrase); 15] = [
    ("VkPhysicalDevice", Phrase::Heading),
    ("HEAP_DEVICE_LOCAL_BIT", Phrase::HeapFlag(MemoryHeapFlags::DEVICE_LOCAL)),
    ("HEAP_MULTI_INSTANCE", Phrase::HeapFlag(MemoryHeapFlags::MULTI_INSTANCE)),
    ("OPTIMAL:", Phrase::Tiling(Some(ImageTiling::OPTIMAL))),
    ("LINEAR:", Phrase::Tiling(Some(ImageTiling::LINEAR))),
    ("MODIFIER_EXT:", Phrase::Tiling(None)),
    ("None", Phrase::None),
    ("color images", Phrase::ColorImages),
    ("_UNORM", Phrase::DepthFormat),
    ("_SFLOAT", Phrase::DepthFormat),
    ("S8_UINT", Phrase::DepthFormat),
    ("non-sparse", Phrase::NonSparse),
    ("QUEUE_COMPUTE", Phrase::QueueFlag),
    ("QUEUE_TRANSFER", Phrase::QueueFlag),
    ("QUEUE_SPARSE", Phrase::QueueFlag),
];

/// How far back the start of a line is looked for.
const MAX_MARGIN: usize = 1024;

/// Something that the text says.
#[derive(Debug)]
pub enum Statement {
    /// `GPU0:`
    Gpu(u64),
    /// `name[index]`
    Element(&'static str, ListKind, u64),
    /// `key = number`, or something else in the number's place.
    Number(&'static str, Quantity, Option<u64>),
    Truth(&'static str, bool),
    DeviceName(Name),
    DeviceType(String),
    QueueFlags(String),
    Phrase(Phrase),
}

#[derive(Clone, Copy, Debug)]
pub enum ListKind {
    Heaps,
    Types,
    Families,
}

/// What a number is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Limit,
    Heaps,
    Types,
    Size,
    HeapIndex,
    PropertyFlags,
    Queues,
}

/// Words that mean something within a heap, a memory type or a queue family.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Phrase {
    Heading,
    HeapFlag(MemoryHeapFlags),
    /// Nothing, for a tiling that profiles do not describe.
    Tiling(Option<ImageTiling>),
    None,
    ColorImages,
    DepthFormat,
    NonSparse,
    /// One that is not among its family's `queueFlags`.
    QueueFlag,
}

/// Each statement of a cleaned text, with the offset at which it starts.
pub fn statements(text: &str) -> impl Iterator<Item = (usize, Statement)> {
    // Only a wrap that takes no heed of words breaks next to an underscore.
    let splits_words = text.contains("_\n") || text.contains("\n_");
    let (bytes, mut next) = (text.as_bytes(), 0_usize);
    std::iter::from_fn(move || {
        while let Some(&first) = bytes.get(next) {
            let at = next;
            next += 1;
            if !is_word_byte(first) {
                continue;
            }
            let here = Place { before: &text[..at], first, rest: Cursor(&text[at..]) };
            let starts_word = !bytes[..at].last().copied().is_some_and(is_word_byte);
            let keyed = || here.setting(splits_words).or_else(|| here.heading());
            if let Some((statement, rest)) =
                starts_word.then(keyed).flatten().or_else(|| here.phrase())
            {
                next = text.len() - rest.0.len();
                return Some((at, statement));
            }
        }
        None
    })
}

struct Place<'a> {
    before: &'a str,
    first: u8,
    rest: Cursor<'a>,
}

type Found<'a> = Option<(Statement, Cursor<'a>)>;

impl<'a> Place<'a> {
    fn after(&self, words: &str) -> Option<Cursor<'a>> {
        // Nearly every place differs at once.
        (words.as_bytes()[0] == self.first).then(|| self.rest.after(words))?
    }

    /// What follows `key =`, or `key: count =`.
    fn value(&self, key: &str) -> Option<Cursor<'a>> {
        let rest = self.after(key)?;
        [" = ", " : count = ", " count = "].iter().find_map(|between| rest.after(between))
    }

    fn setting(&self, splits_words: bool) -> Found<'a> {
        // Where the text stops in a value, that may have lost its end.
        let whole = |statement, rest: Cursor<'a>| (!rest.0.is_empty()).then_some((statement, rest));
        for (key, quantity) in NUMBERS {
            let Some(value) = self.value(key) else { continue };
            let lists_names = quantity == Quantity::PropertyFlags && value.after("0x").is_some();
            let mark = if lists_names { ':' } else { '(' };
            let (number, rest) = value.number(&[mark]).unzip();
            return whole(Statement::Number(key, quantity, number), rest.unwrap_or(value));
        }
        for key in FEATURES.iter().map(|&(key, _)| key).chain(SPARSE_PROPERTIES) {
            if let Some(value) = self.value(key) {
                return Some((Statement::Truth(key, value.truth()?), value));
            }
        }
        if let Some((kind, rest)) = self.value("deviceType").map(Cursor::capitals) {
            return whole(Statement::DeviceType(kind), rest);
        }
        if let Some(value) = self.value("queueFlags") {
            let number = value.number(&['(']).map(|(bits, rest)| (bits.to_string(), rest));
            let (flags, rest) = number.unwrap_or_else(|| value.capitals());
            return whole(Statement::QueueFlags(flags), rest);
        }
        let value = self.value("deviceName")?;
        let near = &self.before
            [self.before.floor_char_boundary(self.before.len().saturating_sub(MAX_MARGIN))..];
        let margin = near.rsplit('\n').next().unwrap_or_default().trim();
        let (name, rest) = value.name(margin, splits_words);
        whole(Statement::DeviceName(name), rest)
    }

    fn heading(&self) -> Found<'a> {
        for (name, kind) in LISTS {
            if let Some(index) = self.after(name).and_then(|rest| rest.after("[")) {
                let (index, rest) = index.number(&[']'])?;
                return Some((Statement::Element(name, kind, index), rest.after("]")?));
            }
        }
        let (number, rest) = self.after("GPU")?.index()?;
        let rest = rest.after(" :").unwrap_or(rest);
        let is_heading = rest.next_line().is_some() || rest.after(" VkPhysicalDevice").is_some();
        is_heading.then_some((Statement::Gpu(number), rest))
    }

    fn phrase(&self) -> Found<'a> {
        (PHRASES.iter()).find_map(|&(words, it)| Some((Statement::Phrase(it), self.after(words)?)))
    }
}
