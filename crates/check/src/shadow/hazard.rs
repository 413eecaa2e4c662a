//! The words for a hazard, and for the synchronisation that would mend it.

use super::{Act, Role, Spot};
use crate::sync::QueueIndex;
use crate::{Direction, Kind, Stage, Watch};

fn verb(act: &Act) -> &'static str {
    if act.party.role == Role::Transition { "rewrites" } else { act.direction.verb() }
}

/// The masks of one side of a barrier. `side` is `src` or `dst`.
fn masks(side: &str, act: &Act, access: Option<&str>) -> String {
    let access = access.map(|access| format!(" and {side}AccessMask {access}")).unwrap_or_default();
    format!("{side}StageMask {}{access}", act.mode.stage.name())
}

fn mend(earlier: &Act, later: &Act) -> String {
    let (written, read) = (later.mode.usage.write().1, later.mode.usage.read().1);
    let access = match later.direction {
        Direction::Read => read.into(),
        Direction::Write => written.into(),
        Direction::Update => format!("{read} | {written}"),
    };
    let source = masks("src", earlier, earlier.is_write().then(|| earlier.mode.usage.write().1));
    let destination = masks("dst", later, earlier.is_write().then_some(&*access));
    let (first, second) = (&earlier.party.command, &later.party.command);
    let is_transition = |act: &Act| act.party.role == Role::Transition;
    let owner =
        |act: &Act| if act.party.command.pass.is_some() { "subpass dependency" } else { "barrier" };
    if first.moment.queue != second.moment.queue {
        let semaphore = match first.moment.queue {
            QueueIndex::PRESENTATION => "the semaphore of vkAcquireNextImageKHR",
            _ => "a semaphore that is signalled after the earlier command",
        };
        return match later.mode.stage {
            Stage::Present => format!("make the present wait for {semaphore}"),
            Stage::Transition => format!(
                "wait for {semaphore}, at a stage that is in the srcStageMask of this {}",
                owner(later)
            ),
            stage => format!("wait for {semaphore}, at the stage {}", stage.name()),
        };
    }
    let subpasses = first
        .pass
        .zip(second.pass)
        .filter(|(from, to)| from.instance == to.instance && from.subpass != to.subpass);
    match subpasses {
        _ if is_transition(later) => format!("give this {} {source}", owner(later)),
        _ if is_transition(earlier) => {
            format!("give the {} of that transition {destination}", owner(earlier))
        }
        Some((from, to)) => format!(
            "add a dependency from subpass {} to subpass {} with {source}, {destination}",
            from.subpass, to.subpass
        ),
        None => format!("put a barrier between them with {source}, {destination}"),
    }
}

impl Watch {
    /// `found` is the access that the shadow had, and `act` the one that has met it.
    pub(super) fn report_hazard(
        &self,
        kind: Kind,
        [found, act]: [&Act; 2],
        spot: &Spot,
        bytes: &super::Mask,
    ) {
        let [own, theirs] = [act, found].map(|act| act.party.command.moment);
        let (kind, earlier, later) =
            match (own.queue == theirs.queue && own.count < theirs.count, found.is_write()) {
                (false, _) => (kind, found, act),
                (true, _) if !act.is_write() => (Kind::WriteAfterRead, act, found),
                (true, true) if found.direction == Direction::Write => {
                    (Kind::WriteAfterWrite, act, found)
                }
                (true, _) => (Kind::ReadAfterWrite, act, found),
            };
        let fix = || Some(mend(earlier, later));
        self.report_on(
            kind,
            (spot, bytes),
            [Some(&later.party), Some(&earlier.party)],
            fix,
            |bytes, other| {
                let why = match kind {
                    Kind::WriteAfterRead => "may still be reading them",
                    Kind::WriteAfterWrite => "has written them, and may not have finished",
                    _ => "has written them, and nothing has made that visible",
                };
                format!("{} {bytes}, but {other} {why}", verb(later))
            },
        );
    }
}
