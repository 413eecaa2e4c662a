//! Stages and accesses, and what the masks of a barrier stand for.

use ash::vk::{self, AccessFlags2 as Access, PipelineStageFlags2 as Flags};

/// A pipeline stage. Those of the graphics pipeline are in their logical order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[expect(missing_docs, reason = "the names are the specification's")]
pub enum Stage {
    Top,
    DrawIndirect,
    IndexInput,
    VertexInput,
    Vertex,
    TessellationControl,
    TessellationEvaluation,
    Geometry,
    Feedback,
    EarlyTests,
    Fragment,
    LateTests,
    ColorOutput,
    Compute,
    Copy,
    Blit,
    Resolve,
    Clear,
    Conditional,
    /// A layout transition, which only a scope of all commands includes.
    Transition,
    /// The presentation engine's read.
    Present,
    Bottom,
}

impl Stage {
    /// Every one, in the order of their numbers.
    pub const ALL: [Self; Self::Bottom as usize + 1] = {
        use Stage::*;
        [
            Top,
            DrawIndirect,
            IndexInput,
            VertexInput,
            Vertex,
            TessellationControl,
            TessellationEvaluation,
            Geometry,
            Feedback,
            EarlyTests,
            Fragment,
            LateTests,
            ColorOutput,
            Compute,
            Copy,
            Blit,
            Resolve,
            Clear,
            Conditional,
            Transition,
            Present,
            Bottom,
        ]
    };

    /// The bits that name it, and the name of one that Vulkan 1.0 has too.
    fn flags(self) -> (Flags, &'static str) {
        let (shaders, transfer) = (Flags::PRE_RASTERIZATION_SHADERS, Flags::ALL_TRANSFER);
        match self {
            Self::Top => (Flags::TOP_OF_PIPE, "TOP_OF_PIPE"),
            Self::DrawIndirect => (Flags::DRAW_INDIRECT, "DRAW_INDIRECT"),
            Self::IndexInput => (Flags::INDEX_INPUT | Flags::VERTEX_INPUT, "VERTEX_INPUT"),
            Self::VertexInput => {
                (Flags::VERTEX_ATTRIBUTE_INPUT | Flags::VERTEX_INPUT, "VERTEX_INPUT")
            }
            Self::Vertex => (Flags::VERTEX_SHADER | shaders, "VERTEX_SHADER"),
            Self::TessellationControl => {
                (Flags::TESSELLATION_CONTROL_SHADER | shaders, "TESSELLATION_CONTROL_SHADER")
            }
            Self::TessellationEvaluation => {
                (Flags::TESSELLATION_EVALUATION_SHADER | shaders, "TESSELLATION_EVALUATION_SHADER")
            }
            Self::Geometry => (Flags::GEOMETRY_SHADER | shaders, "GEOMETRY_SHADER"),
            Self::Feedback => (Flags::TRANSFORM_FEEDBACK_EXT, "TRANSFORM_FEEDBACK"),
            Self::EarlyTests => (Flags::EARLY_FRAGMENT_TESTS, "EARLY_FRAGMENT_TESTS"),
            Self::Fragment => (Flags::FRAGMENT_SHADER, "FRAGMENT_SHADER"),
            Self::LateTests => (Flags::LATE_FRAGMENT_TESTS, "LATE_FRAGMENT_TESTS"),
            Self::ColorOutput => (Flags::COLOR_ATTACHMENT_OUTPUT, "COLOR_ATTACHMENT_OUTPUT"),
            Self::Compute => (Flags::COMPUTE_SHADER, "COMPUTE_SHADER"),
            Self::Copy => (Flags::COPY | transfer, "TRANSFER"),
            Self::Blit => (Flags::BLIT | transfer, "TRANSFER"),
            Self::Resolve => (Flags::RESOLVE | transfer, "TRANSFER"),
            Self::Clear => (Flags::CLEAR | transfer, "TRANSFER"),
            Self::Conditional => (Flags::CONDITIONAL_RENDERING_EXT, "CONDITIONAL_RENDERING"),
            Self::Transition | Self::Present => (Flags::NONE, "ALL_COMMANDS"),
            Self::Bottom => (Flags::BOTTOM_OF_PIPE, "BOTTOM_OF_PIPE"),
        }
    }

    pub(crate) fn name(self) -> &'static str {
        self.flags().1
    }

    pub(crate) fn shader_name(self) -> &'static str {
        match self {
            Self::TessellationControl => "tessellation control",
            Self::TessellationEvaluation => "tessellation evaluation",
            Self::Geometry => "geometry",
            Self::EarlyTests | Self::Fragment | Self::LateTests | Self::ColorOutput => "fragment",
            Self::Compute => "compute",
            _ => "vertex",
        }
    }

    fn is_graphics(self) -> bool {
        (Self::DrawIndirect..=Self::ColorOutput).contains(&self)
    }

    fn is_logically_before(self, later: Self) -> bool {
        self == Self::Top
            || later == Self::Bottom
            || self.is_graphics() && later.is_graphics() && self < later
            || (self, later) == (Self::DrawIndirect, Self::Compute)
    }
}

/// A set of stages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Stages(u32);

impl Stages {
    pub const ALL: Self = Self((1 << Stage::ALL.len()) - 1);

    fn of(has: impl Fn(Stage) -> bool) -> Self {
        Stage::ALL.into_iter().filter(|&stage| has(stage)).fold(Self::default(), Self::with)
    }

    /// Those that a mask names.
    pub fn named(mask: Flags) -> Self {
        // Programs take all graphics stages to include a render pass's last transition.
        let is_in_all_graphics = |stage: Stage| {
            stage.is_graphics() || matches!(stage, Stage::Conditional | Stage::Transition)
        };
        Self::of(|stage| {
            mask.intersects(stage.flags().0 | Flags::ALL_COMMANDS)
                || mask.contains(Flags::ALL_GRAPHICS) && is_in_all_graphics(stage)
        })
    }

    /// These and the logically earlier ones, which is what a source mask orders.
    pub fn and_earlier(self) -> Self {
        Self::of(|stage| self.iter().any(|own| stage == own || stage.is_logically_before(own)))
            .with(Stage::Top)
    }

    /// These and the logically later ones, which is what a destination mask holds back.
    pub fn and_later(self) -> Self {
        Self::of(|stage| self.iter().any(|own| stage == own || own.is_logically_before(stage)))
            .with(Stage::Bottom)
    }

    pub fn with(self, stage: Stage) -> Self {
        Self(self.0 | 1 << stage as u32)
    }

    pub fn has(self, stage: Stage) -> bool {
        self.0 >> stage as u32 & 1 != 0
    }

    pub fn includes(self, other: Self) -> bool {
        other.0 & !self.0 == 0
    }

    pub fn iter(self) -> impl Iterator<Item = Stage> {
        set_bits(self.0.into()).map(|index| Stage::ALL[index])
    }
}

fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let index = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(index)
    })
}

/// What memory is accessed as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[expect(missing_docs, reason = "the names are those of the access flags")]
pub enum Usage {
    Indirect,
    Index,
    Attribute,
    Uniform,
    InputAttachment,
    Sampled,
    Storage,
    Color,
    DepthStencil,
    Transfer,
    Feedback,
    Conditional,
    /// What a layout transition or a present does.
    Whole,
}

impl Usage {
    /// Every one, in the order of their numbers.
    pub const ALL: [Self; Self::Whole as usize + 1] = {
        use Usage::*;
        [
            Indirect,
            Index,
            Attribute,
            Uniform,
            InputAttachment,
            Sampled,
            Storage,
            Color,
            DepthStencil,
            Transfer,
            Feedback,
            Conditional,
            Whole,
        ]
    };

    /// The bits that name a read, and the name of one that Vulkan 1.0 has too.
    pub(crate) fn read(self) -> (Access, &'static str) {
        match self {
            Self::Indirect => (Access::INDIRECT_COMMAND_READ, "INDIRECT_COMMAND_READ"),
            Self::Index => (Access::INDEX_READ, "INDEX_READ"),
            Self::Attribute => (Access::VERTEX_ATTRIBUTE_READ, "VERTEX_ATTRIBUTE_READ"),
            Self::Uniform => (Access::UNIFORM_READ, "UNIFORM_READ"),
            Self::InputAttachment => (Access::INPUT_ATTACHMENT_READ, "INPUT_ATTACHMENT_READ"),
            Self::Sampled => (Access::SHADER_SAMPLED_READ | Access::SHADER_READ, "SHADER_READ"),
            Self::Storage => (Access::SHADER_STORAGE_READ | Access::SHADER_READ, "SHADER_READ"),
            Self::Color => (Access::COLOR_ATTACHMENT_READ, "COLOR_ATTACHMENT_READ"),
            Self::DepthStencil => {
                (Access::DEPTH_STENCIL_ATTACHMENT_READ, "DEPTH_STENCIL_ATTACHMENT_READ")
            }
            Self::Transfer => (Access::TRANSFER_READ, "TRANSFER_READ"),
            Self::Feedback => {
                (Access::TRANSFORM_FEEDBACK_COUNTER_READ_EXT, "TRANSFORM_FEEDBACK_COUNTER_READ")
            }
            Self::Conditional => {
                (Access::CONDITIONAL_RENDERING_READ_EXT, "CONDITIONAL_RENDERING_READ")
            }
            Self::Whole => (Access::NONE, "MEMORY_READ"),
        }
    }

    /// What a report says after the bytes that are used so.
    pub(crate) fn words(self) -> &'static str {
        match self {
            Self::Indirect | Self::Conditional | Self::Feedback => " as parameters",
            Self::Index => " as indices",
            Self::Attribute => " as a vertex attribute",
            Self::Color => " for blending",
            Self::DepthStencil => " for a depth or stencil test",
            _ => "",
        }
    }

    /// The same as [`Self::read`] for a write.
    pub(crate) fn write(self) -> (Access, &'static str) {
        match self {
            Self::Storage => (Access::SHADER_STORAGE_WRITE | Access::SHADER_WRITE, "SHADER_WRITE"),
            Self::Color => (Access::COLOR_ATTACHMENT_WRITE, "COLOR_ATTACHMENT_WRITE"),
            Self::DepthStencil => {
                (Access::DEPTH_STENCIL_ATTACHMENT_WRITE, "DEPTH_STENCIL_ATTACHMENT_WRITE")
            }
            Self::Transfer => (Access::TRANSFER_WRITE, "TRANSFER_WRITE"),
            Self::Feedback => (
                Access::TRANSFORM_FEEDBACK_WRITE_EXT | Access::TRANSFORM_FEEDBACK_COUNTER_WRITE_EXT,
                "TRANSFORM_FEEDBACK_WRITE",
            ),
            _ => (Access::NONE, "MEMORY_WRITE"),
        }
    }
}

/// A stage, and what it accesses memory as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the types document the fields")]
pub struct Mode {
    pub stage: Stage,
    pub usage: Usage,
}

impl Stage {
    /// What it can access memory as. It writes in only one way, which is the last.
    const fn usages(self) -> &'static [Usage] {
        use Usage::*;
        match self {
            Self::DrawIndirect => &[Feedback, Indirect],
            Self::IndexInput => &[Index],
            Self::VertexInput => &[Attribute],
            Self::Fragment => &[InputAttachment, Uniform, Sampled, Storage],
            Self::Vertex
            | Self::TessellationControl
            | Self::TessellationEvaluation
            | Self::Geometry
            | Self::Compute => &[Uniform, Sampled, Storage],
            Self::Feedback => &[Feedback],
            Self::EarlyTests | Self::LateTests => &[DepthStencil],
            Self::ColorOutput => &[Color],
            Self::Copy | Self::Blit | Self::Resolve | Self::Clear => &[Transfer],
            Self::Conditional => &[Conditional],
            Self::Top | Self::Transition | Self::Present | Self::Bottom => &[],
        }
    }
}

/// A set of the modes in which memory can be read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Reads(u64);

impl Reads {
    /// The number of each stage's first mode, and then how many there are.
    const FIRSTS: [usize; Stage::ALL.len() + 1] = {
        let (mut firsts, mut index) = ([0; _], 0);
        while index < Stage::ALL.len() {
            firsts[index + 1] = firsts[index] + Stage::ALL[index].usages().len();
            index += 1;
        }
        firsts
    };
    pub const COUNT: usize = Self::FIRSTS[Stage::ALL.len()];

    /// Adds a mode, if memory can be read so.
    pub fn with(self, Mode { stage, usage }: Mode) -> Self {
        let position = stage.usages().iter().position(|&own| own == usage);
        Self(self.0 | position.map_or(0, |position| 1 << (Self::FIRSTS[stage as usize] + position)))
    }

    pub fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn includes(self, other: Self) -> bool {
        other.0 & !self.0 == 0
    }

    /// The number of each, below [`Self::COUNT`].
    pub fn indices(self) -> impl Iterator<Item = usize> {
        set_bits(self.0)
    }
}

/// One side of a barrier.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Scope {
    /// The stages as the program named them, without those that come logically earlier or later.
    pub stages: vk::PipelineStageFlags2,
    /// The accesses of those stages. Without any, only execution is ordered.
    pub accesses: vk::AccessFlags2,
}

impl Scope {
    /// The stages whose writes it names.
    pub(crate) fn writers(self) -> Stages {
        let is_named =
            |usage: &Usage| self.accesses.intersects(usage.write().0 | Access::MEMORY_WRITE);
        let writers = Stages::named(self.stages)
            .iter()
            .filter(|stage| stage.usages().last().is_some_and(is_named));
        writers.fold(Stages::default(), Stages::with)
    }

    /// The reads that it names.
    pub(crate) fn reads(self) -> Reads {
        let stages = Stages::named(self.stages).iter();
        (stages.flat_map(|stage| stage.usages().iter().map(move |&usage| Mode { stage, usage })))
            .filter(|mode| self.accesses.intersects(mode.usage.read().0 | Access::MEMORY_READ))
            .fold(Reads::default(), Reads::with)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lists_are_in_the_order_of_their_numbers() {
        assert!(Stage::ALL.iter().enumerate().all(|(index, &stage)| stage as usize == index));
        assert!(Usage::ALL.iter().enumerate().all(|(index, &usage)| usage as usize == index));
        const { assert!(Reads::COUNT <= u64::BITS as usize) };
    }

    #[test]
    fn execution_takes_in_logical_neighbours_and_accesses_do_not() {
        let fragment = Scope { stages: Flags::FRAGMENT_SHADER, accesses: Access::MEMORY_WRITE };
        let named = Stages::named(fragment.stages);
        assert!(named.and_earlier().has(Stage::Vertex) && !named.and_earlier().has(Stage::Compute));
        assert!(named.and_later().has(Stage::ColorOutput) && !named.and_later().has(Stage::Vertex));
        assert_eq!(Vec::from_iter(fragment.writers().iter()), [Stage::Fragment]);
        assert_eq!(Stages::named(Flags::BOTTOM_OF_PIPE).and_earlier(), Stages::ALL);
        assert_eq!(Stages::named(Flags::TOP_OF_PIPE).and_later(), Stages::ALL);
    }
}
