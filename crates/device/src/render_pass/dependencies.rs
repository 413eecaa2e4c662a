//! What lies between the subpasses of a render pass: the dependencies that the application gives, those
//! that Vulkan implies, and the automatic layout transitions.

use ash::vk::{self, AccessFlags2 as Access, PipelineStageFlags2 as Stages};
use lacuna_engine::{Barrier, BarrierTarget, Command, Dependency, Scope, Transition};
use lacuna_image::{Aspect, Format};

use super::{AttachmentInfo, Framebuffer, Subpass};
use crate::{Error, Result, Scopes, room};

/// The arguments of `VkSubpassDependency2`. A subpass that is `None` is `VK_SUBPASS_EXTERNAL`.
#[derive(Clone, Copy, Debug, Default)]
#[expect(missing_docs, reason = "the fields are those of VkSubpassDependency2")]
pub struct SubpassDependency {
    pub source: Option<u32>,
    pub destination: Option<u32>,
    pub scopes: Scopes,
    pub flags: vk::DependencyFlags,
    pub view_offset: i32,
}

/// An automatic layout transition of one aspect of an attachment.
#[derive(Clone, Copy, Debug)]
struct LayoutChange {
    attachment: u32,
    aspect: Aspect,
    layouts: Transition<vk::ImageLayout>,
    subpasses: Transition<Option<u32>>,
    scopes: Scopes,
}

/// What comes before one subpass, or after the last.
#[derive(Default)]
pub(super) struct Boundary {
    dependencies: Vec<SubpassDependency>,
    changes: Vec<LayoutChange>,
}

fn aspects_of(attachment: &AttachmentInfo) -> impl Iterator<Item = Aspect> {
    let format = Format::from_vk(attachment.format).filter(|format| format.is_depth_or_stencil());
    let has = move |&aspect: &Aspect| match format {
        Some(format) => format.plane(aspect).is_some(),
        None => aspect == Aspect::Color,
    };
    [Aspect::Color, Aspect::Depth, Aspect::Stencil].into_iter().filter(has)
}

/// Every transition, in the order of each attachment's uses, and as yet without scopes.
fn layout_changes(
    attachments: &[AttachmentInfo],
    subpasses: &[Subpass],
) -> Result<Vec<LayoutChange>> {
    let mut changes = Vec::new();
    for (info, attachment) in attachments.iter().zip(0..) {
        for aspect in aspects_of(info) {
            let ops = info.ops_of(aspect);
            let uses = subpasses.iter().zip(0..).filter_map(|(subpass, index)| {
                let used = subpass.references().find(|used| used.attachment == attachment)?;
                Some((Some(index), used.layout_of(aspect)))
            });
            let mut before = (None, ops.initial_layout);
            for after in uses.chain([(None, ops.final_layout)]) {
                if before.1 != after.1 {
                    let subpasses = Transition { from: before.0, to: after.0 };
                    let layouts = Transition { from: before.1, to: after.1 };
                    let scopes = Scopes::default();
                    let change = LayoutChange { attachment, aspect, layouts, subpasses, scopes };
                    room::try_push(&mut changes, change)?;
                }
                before = after;
            }
        }
    }
    Ok(changes)
}

/// The dependency that a transition out of the initial layout or into the final one has by default.
fn implicit(Transition { from, to }: Transition<Option<u32>>) -> Option<SubpassDependency> {
    let writes = Access::COLOR_ATTACHMENT_WRITE | Access::DEPTH_STENCIL_ATTACHMENT_WRITE;
    let reads = Access::INPUT_ATTACHMENT_READ
        | Access::COLOR_ATTACHMENT_READ
        | Access::DEPTH_STENCIL_ATTACHMENT_READ;
    let scopes = match (from, to) {
        (None, Some(_)) => {
            Scopes::new([Stages::NONE, Stages::ALL_COMMANDS], [Access::NONE, reads | writes])
        }
        (Some(_), None) => {
            Scopes::new([Stages::ALL_COMMANDS, Stages::NONE], [writes, Access::NONE])
        }
        (None, None) | (Some(_), Some(_)) => return None,
    };
    Some(SubpassDependency { source: from, destination: to, scopes, ..Default::default() })
}

fn union(scopes: impl Iterator<Item = Scope>) -> Scope {
    scopes.fold(Scope::default(), |all, one| Scope {
        stages: all.stages | one.stages,
        accesses: all.accesses | one.accesses,
    })
}

/// A transition follows every dependency out of the subpass that it leaves, and precedes every one into
/// the subpass that it enters. Of the external ones, only those count whose subpass uses the attachment.
fn scopes_of(change: &LayoutChange, all: &[SubpassDependency], subpasses: &[Subpass]) -> Scopes {
    let counts = |own: Option<u32>, other: Option<u32>| {
        own.is_some()
            || other.is_some_and(|other| subpasses[other as usize].uses(change.attachment))
    };
    let Transition { from, to } = change.subpasses;
    let earlier = all.iter().filter(|one| one.source == from && counts(from, one.destination));
    let later = all.iter().filter(|one| one.destination == to && counts(to, one.source));
    Scopes {
        source: union(earlier.map(|one| one.scopes.source)),
        destination: union(later.map(|one| one.scopes.destination)),
    }
}

/// One boundary for each subpass, and one for the end.
pub(super) fn boundaries(
    attachments: &[AttachmentInfo],
    subpasses: &[Subpass],
    mut dependencies: Vec<SubpassDependency>,
) -> Result<Vec<Boundary>> {
    for index in dependencies.iter().flat_map(|one| [one.source, one.destination]).flatten() {
        Error::check_index("subpass", index, subpasses.len())?;
    }
    // A dependency of a subpass on itself only allows pipeline barriers, which say it again.
    dependencies.retain(|one| one.source != one.destination);
    let changes = layout_changes(attachments, subpasses)?;
    for implied in changes.iter().filter_map(|change| implicit(change.subpasses)) {
        let ends = |one: &SubpassDependency| (one.source, one.destination);
        if !dependencies.iter().any(|given| ends(given) == ends(&implied)) {
            room::try_push(&mut dependencies, implied)?;
        }
    }
    let mut boundaries = room::gather((0..=subpasses.len()).map(|_| Boundary::default()))?;
    let before = |subpass: Option<u32>| subpass.map_or(subpasses.len(), |index| index as usize);
    for change in changes {
        let change =
            LayoutChange { scopes: scopes_of(&change, &dependencies, subpasses), ..change };
        room::try_push(&mut boundaries[before(change.subpasses.to)].changes, change)?;
    }
    for dependency in dependencies {
        room::try_push(&mut boundaries[before(dependency.destination)].dependencies, dependency)?;
    }
    Ok(boundaries)
}

impl Boundary {
    /// `views` are those that any subpass draws, or none without multiview.
    pub fn commands(&self, framebuffer: &Framebuffer, views: u32) -> impl Iterator<Item = Command> {
        let dependencies = self.dependencies.iter().map(|given| {
            let SubpassDependency { source, destination, scopes, flags, view_offset } = *given;
            let barriers = [scopes.on(BarrierTarget::AllMemory)].into();
            let subpasses = Transition { from: source, to: destination };
            (subpasses, Dependency { flags, view_offset, barriers })
        });
        let changes = self.changes.iter().map(move |change| {
            let barriers = change.barriers(framebuffer, views).collect();
            (change.subpasses, Dependency { barriers, ..Dependency::default() })
        });
        dependencies.chain(changes).map(|(subpasses, dependency)| Command::SubpassDependency {
            subpasses,
            dependency: dependency.into(),
        })
    }
}

impl LayoutChange {
    /// One barrier for the framebuffer's layers, or one for each view.
    fn barriers(&self, framebuffer: &Framebuffer, views: u32) -> impl Iterator<Item = Barrier> {
        let view = &framebuffer.views[self.attachment as usize];
        let whole = (views == 0).then_some(0..framebuffer.layers);
        let each = (0..u32::BITS - views.leading_zeros()).filter(move |one| views >> one & 1 != 0);
        let layers = whole.into_iter().chain(each.map(|one| one..one + 1));
        layers.filter_map(|layers| view.attached_range(self.aspect, layers)).map(|subresources| {
            let ignored = vk::QUEUE_FAMILY_IGNORED;
            self.scopes.on(BarrierTarget::Image {
                image: view.image().clone(),
                subresources,
                layouts: self.layouts,
                families: Transition { from: ignored, to: ignored },
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use ash::vk::{ImageAspectFlags as Aspects, ImageLayout as Layout};

    use super::*;
    use crate::{
        AttachmentOps, AttachmentReference, ImageView, ImageViewInfo, PassBegin, Recorder,
        RenderPass, testing,
    };

    type Ends = (Option<u32>, Option<u32>);

    /// A command, as far as these tests tell them apart.
    #[derive(Debug, PartialEq)]
    enum Seen {
        Subpass,
        Memory(Ends, Scopes, i32),
        Image(Ends, Scopes, Aspects, [Layout; 2], u32),
    }

    fn ops([initial_layout, final_layout]: [Layout; 2]) -> AttachmentOps {
        let (load, store) = (vk::AttachmentLoadOp::LOAD, vk::AttachmentStoreOp::STORE);
        AttachmentOps { load, store, initial_layout, final_layout }
    }

    fn used(layout: Layout, stencil_layout: Layout) -> Option<AttachmentReference> {
        Some(AttachmentReference { attachment: 0, layout, stencil_layout })
    }

    /// Records a pass on layers 1 to 3 of one image.
    fn record(
        attachment: AttachmentInfo,
        subpasses: Vec<Subpass>,
        dependencies: Vec<SubpassDependency>,
    ) -> Vec<Seen> {
        let (device, format, count) = (testing::device(), attachment.format, subpasses.len());
        let range = vk::ImageSubresourceRange::default()
            .aspect_mask(aspects_of(&attachment).next().unwrap().to_vk())
            .level_count(1)
            .base_array_layer(1)
            .layer_count(3);
        let kind = vk::ImageViewType::TYPE_2D_ARRAY;
        let info = ImageViewInfo { kind, format, components: Default::default(), range };
        let view = ImageView::new(&device, &testing::image(&device, format), &info).unwrap();
        let mut recorder = Recorder::default();
        recorder.begin_render_pass(PassBegin {
            pass: RenderPass::new(vec![attachment], subpasses, dependencies).unwrap().into(),
            framebuffer: Framebuffer { views: vec![Arc::new(view)], layers: 1 },
            area: Default::default(),
            clears: Vec::new(),
        });
        (1..count).for_each(|_| recorder.next_subpass());
        recorder.end_rendering();

        let mut seen = Vec::new();
        for command in recorder.finish().unwrap().commands.iter() {
            if let Command::BeginRendering(_) = command {
                seen.push(Seen::Subpass);
            } else if let Command::SubpassDependency { subpasses, dependency } = command {
                seen.extend(dependency.barriers.iter().map(|barrier| {
                    let ends = (subpasses.from, subpasses.to);
                    let scopes =
                        Scopes { source: barrier.source, destination: barrier.destination };
                    let BarrierTarget::Image { subresources: at, layouts, .. } = barrier.target
                    else {
                        return Seen::Memory(ends, scopes, dependency.view_offset);
                    };
                    let layouts = [layouts.from, layouts.to];
                    assert_eq!(at.layer_count, 1);
                    Seen::Image(ends, scopes, at.aspect_mask, layouts, at.base_array_layer)
                }));
            }
        }
        seen
    }

    #[test]
    fn given_and_implicit_dependencies_surround_the_transitions() {
        let (drawn, read) = (Layout::COLOR_ATTACHMENT_OPTIMAL, Layout::SHADER_READ_ONLY_OPTIMAL);
        let (first, last) = (Layout::UNDEFINED, Layout::TRANSFER_SRC_OPTIMAL);
        let ops = ops([first, last]);
        let attachment = AttachmentInfo { format: vk::Format::R8_UNORM, ops, stencil_ops: ops };
        let subpasses = vec![
            Subpass { colors: vec![used(drawn, drawn)], ..Subpass::default() },
            Subpass { inputs: vec![used(read, read)], ..Subpass::default() },
        ];
        let inner = Scopes::new(
            [Stages::COLOR_ATTACHMENT_OUTPUT, Stages::FRAGMENT_SHADER],
            [Access::COLOR_ATTACHMENT_WRITE, Access::INPUT_ATTACHMENT_READ],
        );
        let outer = Scopes::new(
            [Stages::FRAGMENT_SHADER, Stages::COPY],
            [Access::NONE, Access::TRANSFER_READ],
        );
        let given = |(source, destination), scopes, view_offset| SubpassDependency {
            source,
            destination,
            scopes,
            view_offset,
            ..Default::default()
        };
        let (entry, middle, exit) = ((None, Some(0)), (Some(0), Some(1)), (Some(1), None));
        let dependencies = vec![
            given(exit, outer, 0),
            given((Some(0), Some(0)), outer, 0),
            given(middle, inner, -1),
        ];
        let implied = Scopes::new(
            [Stages::NONE, Stages::ALL_COMMANDS],
            [
                Access::NONE,
                Access::INPUT_ATTACHMENT_READ
                    | Access::COLOR_ATTACHMENT_READ
                    | Access::COLOR_ATTACHMENT_WRITE
                    | Access::DEPTH_STENCIL_ATTACHMENT_READ
                    | Access::DEPTH_STENCIL_ATTACHMENT_WRITE,
            ],
        );
        let expected = [
            Seen::Memory(entry, implied, 0),
            Seen::Image(entry, implied, Aspects::COLOR, [first, drawn], 1),
            Seen::Subpass,
            Seen::Memory(middle, inner, -1),
            Seen::Image(middle, inner, Aspects::COLOR, [drawn, read], 1),
            Seen::Subpass,
            Seen::Memory(exit, outer, 0),
            Seen::Image(exit, outer, Aspects::COLOR, [read, last], 1),
        ];
        assert_eq!(record(attachment, subpasses, dependencies), expected);
    }

    #[test]
    fn only_the_aspect_and_the_views_that_change_have_a_transition() {
        let (depth, stencil) =
            (Layout::DEPTH_ATTACHMENT_OPTIMAL, Layout::STENCIL_ATTACHMENT_OPTIMAL);
        let attachment = AttachmentInfo {
            format: vk::Format::D32_SFLOAT_S8_UINT,
            ops: ops([depth; 2]),
            stencil_ops: ops([stencil, Layout::GENERAL]),
        };
        let subpass =
            Subpass { view_mask: 0b101, depth_stencil: used(depth, stencil), ..Subpass::default() };
        let writes = Access::COLOR_ATTACHMENT_WRITE | Access::DEPTH_STENCIL_ATTACHMENT_WRITE;
        let implied = Scopes::new([Stages::ALL_COMMANDS, Stages::NONE], [writes, Access::NONE]);
        let exit = (Some(0), None);
        let change =
            |layer| Seen::Image(exit, implied, Aspects::STENCIL, [stencil, Layout::GENERAL], layer);
        let expected = [Seen::Subpass, Seen::Memory(exit, implied, 0), change(1), change(3)];
        assert_eq!(record(attachment, vec![subpass], Vec::new()), expected);
    }
}
