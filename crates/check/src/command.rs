//! A command as it runs, and how reports introduce it.

use std::fmt::Write;
use std::sync::Arc;

use ash::vk;
use lacuna_findings::{Access, SourceLine};
use parking_lot::Mutex;
use smallvec::SmallVec;

use crate::clock::Stamp;
use crate::sync::Moment;
use crate::{Checker, ObjectId, Origin, Role, ShaderPlace, Stage};

/// A program that never ends its labels would otherwise make each report longer.
const MAX_LABELS: usize = 16;
/// How many findings of one command are put into words.
const MAX_FINDINGS: usize = 32;

/// What a command buffer says that only a thorough checker heeds.
#[derive(Clone, Debug)]
pub enum Note {
    /// Opens a debug label.
    BeginLabel(Arc<str>),
    /// Closes the innermost one.
    EndLabel,
    /// The pipeline at a bind point, or none for shader objects.
    Pipeline(vk::PipelineBindPoint, Option<ObjectId>),
    /// A render pass instance starts, before its first transitions.
    BeginPass,
    /// A subpass has ended, and another follows.
    NextSubpass,
    /// The instance has ended, with its last transitions.
    EndPass,
}

/// The names that surround a queue's commands.
#[derive(Clone, Default)]
pub(crate) struct Surroundings {
    pub queue_labels: Vec<Arc<str>>,
    labels: Vec<Arc<str>>,
    /// How many more labels are open than are kept.
    hidden: usize,
    /// For graphics, then for compute.
    pub pipelines: [Option<Arc<str>>; 2],
}

impl Surroundings {
    pub fn begin_label(&mut self, label: &Arc<str>) {
        match self.labels.len() {
            MAX_LABELS.. => self.hidden += 1,
            _ => self.labels.push(Arc::clone(label)),
        }
    }

    pub fn end_label(&mut self) {
        match self.hidden {
            0 => _ = self.labels.pop(),
            _ => self.hidden -= 1,
        }
    }

    fn all_labels(&self) -> impl Iterator<Item = &str> {
        self.queue_labels.iter().take(MAX_LABELS).chain(&self.labels).map(|label| &**label)
    }
}

/// One subpass of one render pass instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PassPlace {
    /// When the instance began.
    pub instance: Moment,
    pub subpass: u32,
}

/// One run of one command.
pub(crate) struct CommandRun {
    pub origin: Origin,
    pub stamp: Stamp,
    pub moment: Moment,
    pub family: u32,
    pub pass: Option<PassPlace>,
    pub surroundings: Arc<Surroundings>,
    /// A hash of each finding so far. One bug shows on each of many pages.
    pub findings: Mutex<SmallVec<[u64; 1]>>,
}

impl CommandRun {
    /// Whether the finding with this hash is its first such.
    pub fn is_first(&self, finding: u64) -> bool {
        let findings = &mut *self.findings.lock();
        let is_first = findings.len() < MAX_FINDINGS && !findings.contains(&finding);
        findings.extend(is_first.then_some(finding));
        is_first
    }
}

/// Who made an access.
#[derive(Clone)]
pub(crate) struct Party {
    pub command: Arc<CommandRun>,
    pub role: Role,
    pub place: Option<ShaderPlace>,
}

impl Party {
    /// The same for the same place in the program.
    pub fn key(&self) -> impl std::hash::Hash + use<> {
        (self.command.origin.function, self.role, self.place.map(|place| place.site))
    }
}

impl Checker {
    pub(crate) fn access_of(&self, Party { command, place, .. }: &Party) -> Access {
        let labels = command.surroundings.all_labels().map(String::from).collect();
        let mut access =
            Access { command: command.origin.function.into(), labels, ..Access::default() };
        if let Some(place) = place {
            let pipeline =
                &command.surroundings.pipelines[usize::from(place.stage == Stage::Compute)];
            access.shader = Some(place.stage.shader_name().into());
            access.pipeline = pipeline.as_deref().map(String::from);
            access.invocation = Some(place.invocation());
            if let Some(site) = self.sites.get(place.site) {
                access.word = Some(site.word);
                access.variable = site.variable.as_deref().map(String::from);
                access.source =
                    site.line.map(|(file, line)| SourceLine { file: file.to_string(), line });
            }
        }
        access
    }

    /// Such as `vkCmdDispatch (command 3 of …; invocation (1, 0, 0) of the compute shader, at a.comp:7)`.
    pub(crate) fn introduce(&self, party: &Party) -> String {
        let Origin { function, position } = party.command.origin;
        let mut parts = Vec::from_iter(
            position.map(|(buffer, number)| format!("command {number} of {}", self.named(buffer))),
        );
        let access = self.access_of(party);
        if !access.labels.is_empty() {
            let labels = Vec::from_iter(access.labels.iter().map(|label| format!("{label:?}")));
            parts.push(format!("in {}", labels.join(" > ")));
        }
        parts.extend(Self::place_in_words(&access));
        let part = match party.role {
            Role::Plain | Role::Attachment => "",
            Role::Load => "the load operation of ",
            Role::Store => "the store operation of ",
            Role::Resolve => "the resolve of ",
            Role::Transition => "the layout transition of ",
        };
        match parts.is_empty() {
            true => format!("{part}{function}"),
            false => format!("{part}{function} ({})", parts.join("; ")),
        }
    }

    /// The same for `other`, without what it shares with `subject`, who has been introduced.
    pub(crate) fn introduce_beside(&self, other: Option<&Party>, subject: &Party) -> String {
        let briefly = |other: &Party| {
            let access = Access { pipeline: None, ..self.access_of(other) };
            Self::place_in_words(&access)
                .filter(|_| Arc::ptr_eq(&other.command, &subject.command))
                .map(|words| words + ",")
        };
        other
            .map(|other| briefly(other).unwrap_or_else(|| self.introduce(other)))
            .unwrap_or_default()
    }

    fn place_in_words(access: &Access) -> Option<String> {
        let mut words = format!("the {} shader", access.shader.as_ref()?);
        access.invocation.iter().for_each(|who| words = format!("{who} of {words}"));
        access.pipeline.iter().for_each(|name| _ = write!(words, " of pipeline {name:?}"));
        access.variable.iter().for_each(|name| _ = write!(words, ", through {name:?}"));
        _ = match (&access.source, access.word) {
            (Some(SourceLine { file, line }), _) => {
                write!(words, ", at {}:{line}", file.escape_debug())
            }
            (None, Some(word)) => write!(words, ", at word {word} of its SPIR-V"),
            (None, None) => Ok(()),
        };
        Some(words)
    }
}
