//! What `vulkaninfo`'s text says about each GPU's memory, in any layout since Vulkan 1.0.

use std::collections::BTreeMap;
use std::fmt;

use anyhow::{Context, Result, bail, ensure};
use ash::vk::{self, MemoryHeapFlags, MemoryPropertyFlags, QueueFlags};
use lacuna_memory::profile::DeviceType;

use super::clean::clean;
use super::scan::{ListKind, Phrase, Quantity, Statement, statements};

/// The most GPUs in one text.
pub const MAX_GPUS: usize = 64;
const MAX_FAMILIES: usize = 64;
const MAX_NAME: usize = vk::MAX_PHYSICAL_DEVICE_NAME_SIZE;
const UNWRAPPED: &str = "get whole lines with `vulkaninfo > gpu.txt`";

/// All that the text has on one GPU. Any of it may be missing.
#[derive(Debug, Default, PartialEq)]
pub struct Gpu {
    pub number: Option<usize>,
    pub name: Option<String>,
    /// Whether a line break divides the name.
    pub is_name_wrapped: bool,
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
    let (text, mut parser) = (clean(text), Parser::default());
    for (at, statement) in statements(&text) {
        let line = || format!("line {}", text[..at].split('\n').count());
        parser.take(statement).with_context(line)?;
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

    /// The first value of a key counts, because prose after a dump may use the same words.
    fn take(&mut self, statement: Statement) -> Result<()> {
        let starts_another = match statement {
            Statement::Gpu(_) => true,
            Statement::DeviceType(_) => self.gpu.name.is_some() || self.gpu.has_memory(),
            Statement::DeviceName(_) => self.gpu.has_memory(),
            Statement::Number(_, Quantity::Heaps, _) => !self.gpu.heaps.elements.is_empty(),
            Statement::Number(_, Quantity::Types, _) => !self.gpu.types.elements.is_empty(),
            _ => false,
        };
        if starts_another {
            self.next_gpu()?;
        }
        let gpu = &mut self.gpu;
        match (statement, self.within) {
            (Statement::Gpu(number), _) => gpu.number = Some(number as usize),
            (Statement::Element(name, kind, index), _) => {
                self.element(name, kind, index as usize)?
            }
            (Statement::Number(key, quantity, value), _) => self.number(key, quantity, value)?,
            (Statement::Truth(key, value), _) => _ = gpu.truths.entry(key).or_insert(value),
            (Statement::DeviceType(value), _) => gpu.kind = device_type(&value),
            (Statement::DeviceName(name), _) if gpu.name.is_none() => {
                gpu.name = Some(name.text.chars().take(MAX_NAME).collect());
                gpu.is_name_wrapped = name.is_wrapped;
            }
            (Statement::QueueFlags(value), Within::Family(at)) => {
                set(&mut gpu.families.at(at).flags, || queue_flags(&value))?;
            }
            (Statement::Phrase(phrase), _) => self.phrase(phrase)?,
            (Statement::DeviceName(_) | Statement::QueueFlags(_), _) => {}
        }
        Ok(())
    }

    fn element(&mut self, name: &str, kind: ListKind, index: usize) -> Result<()> {
        let Gpu { heaps, types, families, .. } = &self.gpu;
        let (is_repeat, most) = match kind {
            ListKind::Heaps => (heaps.elements.contains_key(&index), vk::MAX_MEMORY_HEAPS),
            ListKind::Types => (types.elements.contains_key(&index), vk::MAX_MEMORY_TYPES),
            ListKind::Families => (families.elements.contains_key(&index), MAX_FAMILIES),
        };
        ensure!(index < most, "{name}[{index}] is past the limit of {most}");
        // Excerpts of two GPUs, without their headings.
        if is_repeat {
            self.next_gpu()?;
        }
        match kind {
            ListKind::Heaps => (_, self.within) = (self.gpu.heaps.at(index), Within::Heap(index)),
            ListKind::Types => {
                (_, self.within) = (self.gpu.types.at(index), Within::Type(index, None))
            }
            ListKind::Families => {
                (_, self.within) = (self.gpu.families.at(index), Within::Family(index))
            }
        }
        Ok(())
    }

    fn number(&mut self, key: &'static str, quantity: Quantity, value: Option<u64>) -> Result<()> {
        let wide = || value.with_context(|| format!("{key} is not a number"));
        let narrow = || u32::try_from(wide()?).with_context(|| format!("{key} is too large"));
        let gpu = &mut self.gpu;
        match (quantity, self.within) {
            (Quantity::Limit, _) if value.is_some() => _ = gpu.limits.entry(key).or_insert(wide()?),
            (Quantity::Heaps, _) => gpu.heaps.count = value,
            (Quantity::Types, _) => gpu.types.count = value,
            (Quantity::Size, Within::Heap(at)) => set(&mut gpu.heaps.at(at).size, wide)?,
            (Quantity::HeapIndex, Within::Type(at, _)) => set(&mut gpu.types.at(at).heap, narrow)?,
            (Quantity::PropertyFlags, Within::Type(at, _)) => {
                set(&mut gpu.types.at(at).flags, || narrow().map(MemoryPropertyFlags::from_raw))?;
            }
            (Quantity::Queues, Within::Family(at)) => set(&mut gpu.families.at(at).count, narrow)?,
            _ => {}
        }
        Ok(())
    }

    fn phrase(&mut self, phrase: Phrase) -> Result<()> {
        match (phrase, self.within) {
            (Phrase::Heading, _) => self.within = Within::Nothing,
            (Phrase::HeapFlag(flag), Within::Heap(at)) => {
                *self.gpu.heaps.at(at).flags.get_or_insert_default() |= flag;
            }
            (Phrase::None, Within::Heap(at)) => {
                _ = self.gpu.heaps.at(at).flags.get_or_insert_default()
            }
            (Phrase::Tiling(tiling), Within::Type(at, _)) => self.within = Within::Type(at, tiling),
            (_, Within::Type(at, Some(tiling))) => {
                let MemoryType { optimal, linear, .. } = self.gpu.types.at(at);
                let usable = if tiling == vk::ImageTiling::OPTIMAL { optimal } else { linear };
                usable.color |= phrase == Phrase::ColorImages;
                usable.depth |= phrase == Phrase::DepthFormat;
                usable.excludes_sparse |= phrase == Phrase::NonSparse;
                usable.listed |= phrase == Phrase::None || usable.color || usable.depth;
            }
            (Phrase::QueueFlag, Within::Family(at)) => {
                bail!("other text divides the queueFlags of family {at}: {UNWRAPPED}")
            }
            _ => {}
        }
        Ok(())
    }
}

fn set<T>(slot: &mut Option<T>, value: impl FnOnce() -> Result<T>) -> Result<()> {
    if slot.is_none() {
        *slot = Some(value()?);
    }
    Ok(())
}

fn device_type(value: &str) -> Option<DeviceType> {
    let named = |kind: &&DeviceType| value.contains(&kind.to_string().to_uppercase());
    DeviceType::ALL.iter().find(named).copied()
}

/// Over the years: `GCD`, `GRAPHICS|SPARSE`, `QUEUE_GRAPHICS` and `QUEUE_GRAPHICS_BIT`.
fn queue_flags(value: &str) -> Result<QueueFlags> {
    const FLAGS: [(char, &str, QueueFlags); 4] = [
        ('G', "GRAPHICS", QueueFlags::GRAPHICS),
        ('C', "COMPUTE", QueueFlags::COMPUTE),
        ('D', "TRANSFER", QueueFlags::TRANSFER),
        ('S', "SPARSE", QueueFlags::SPARSE_BINDING),
    ];
    if let Ok(bits) = value.parse() {
        return Ok(QueueFlags::from_raw(bits));
    }
    let is_letters = value.chars().all(|letter| "GCDS.".contains(letter));
    let is_cut = |name: &str| {
        let begins = |word: &str| word != name && word.starts_with(name);
        let is_part =
            |&(_, word, _): &(_, &str, _)| begins(word) || begins(&format!("QUEUE_{word}"));
        FLAGS.iter().any(is_part) || value.contains("_BIT") && !name.contains("_BIT")
    };
    let is_whole = is_letters || !value.split('|').any(is_cut);
    ensure!(is_whole, "queueFlags is cut short, at `{value}`: {UNWRAPPED}");
    let has = |letter, word| if is_letters { value.contains(letter) } else { value.contains(word) };
    let present = FLAGS.into_iter().filter(|&(letter, word, _)| has(letter, word));
    Ok(present.fold(QueueFlags::empty(), |flags, (.., flag)| flags | flag))
}
