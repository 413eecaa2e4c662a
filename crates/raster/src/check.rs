//! Telling the checker about the accesses that no shader makes: transfers, attachments, indices and
//! the parameters of commands. Each is judged before it is made.

use std::sync::Arc;

use lacuna_check::{
    Access, CommandIndex, Direction, Faulted, Origin, Overrun, Path, Survey, Trust, Verdict, Watch,
};
use lacuna_memory::{Bytes, DeviceAddress, DeviceRange};
use parking_lot::Mutex;

use crate::context::Work;
use crate::footprint::Area;
use crate::{Command, Draw, DrawIndirect, IndexType, Rendering};

type Outcome = Result<(), Faulted>;

const WORD: Bytes = Bytes(4);

/// The checker's view of one running command buffer.
pub(crate) struct Inspector {
    pub watch: Arc<Watch>,
    state: Mutex<State>,
}

struct State {
    origin: Origin,
    /// The number of `origin`, once an access has needed one.
    command: Option<CommandIndex>,
    index_buffer: (DeviceRange, IndexType),
    trust: Trust,
}

impl Inspector {
    pub fn new(watch: Arc<Watch>) -> Self {
        let state = State {
            origin: Origin::call("vkQueueSubmit"),
            command: None,
            index_buffer: Default::default(),
            trust: Trust::default(),
        };
        Self { watch, state: state.into() }
    }

    /// The number of the application's current command.
    pub fn command(&self) -> CommandIndex {
        let State { origin, command, .. } = &mut *self.state.lock();
        *command.get_or_insert_with(|| self.watch.announce(*origin))
    }

    fn access(&self, path: Path, direction: Direction, range: DeviceRange) -> Access {
        let DeviceRange { address, size } = range;
        Access { command: self.command(), path, direction, address, size }
    }

    fn with_trust<R>(&self, ask: impl FnOnce(&mut Trust) -> R) -> R {
        let trust = &mut self.state.lock().trust;
        trust.renew(&self.watch);
        ask(trust)
    }

    /// Judges an access to consecutive bytes.
    pub fn bytes(
        &self,
        path: Path,
        way: Direction,
        address: DeviceAddress,
        size: Bytes,
    ) -> Outcome {
        let access = self.access(path, way, DeviceRange { address, size });
        let is_denied = |trust: &mut Trust| trust.judge(&self.watch, &access) == Verdict::Denied;
        if size != Bytes::ZERO && self.with_trust(is_denied) { Err(Faulted) } else { Ok(()) }
    }

    fn area(&self, path: Path, direction: Direction, area: &Area) -> Outcome {
        for patch in area.slices() {
            let hull = self.access(path, direction, patch.hull());
            match self.with_trust(|trust| trust.survey(&self.watch, &hull)) {
                Survey::Denied => return Err(Faulted),
                Survey::Whole => {}
                Survey::Piecemeal => (patch.pieces())
                    .try_for_each(|piece| self.bytes(path, direction, piece.address, piece.size))?,
            }
        }
        Ok(())
    }

    fn parameters(&self, address: DeviceAddress, words: u32) -> Outcome {
        self.bytes(Path::Parameters, Direction::Read, address, WORD * words)
    }

    /// Judges what `command` is about to do outside its shaders.
    pub fn inspect(&self, work: &Work<'_>, command: &Command) -> Outcome {
        use Command::*;
        use Direction::{Read, Write};
        let transfer = |way, address, size| self.bytes(Path::Transfer, way, address, size);
        let between = |[source, destination]: [Area; 2]| {
            self.area(Path::Transfer, Read, &source)?;
            self.area(Path::Transfer, Write, &destination)
        };
        match command {
            &Origin(origin) => {
                let state = &mut *self.state.lock();
                (state.origin, state.command) = (origin, None);
                Ok(())
            }
            &BindIndexBuffer { range, index_type } => {
                self.state.lock().index_buffer = (range, index_type);
                Ok(())
            }
            BeginRendering(rendering) => self.attachments(rendering),
            Draw(draw) => self.indices(draw),
            DrawIndirect(draws) => self.indirect(work, draws),
            &DrawIndirectByteCount { counter, .. } => self.parameters(counter, 1),
            &DispatchIndirect(groups) => self.parameters(groups, 3),
            &BeginConditional { predicate, .. } => self.parameters(predicate, 1),
            BeginFeedback(all) => all.iter().try_for_each(|one| self.parameters(one.address, 1)),
            EndFeedback(all) => {
                all.iter().try_for_each(|one| self.bytes(Path::Feedback, Write, one.address, WORD))
            }
            &CopyBuffer { source, destination, size } => {
                transfer(Read, source, size).and_then(|()| transfer(Write, destination, size))
            }
            FillBuffer { range, .. } => transfer(Write, range.address, range.size),
            UpdateBuffer { destination, bytes } => {
                transfer(Write, *destination, Bytes(bytes.len() as u64))
            }
            CopyBufferToImage(copy) => between(Area::of_buffer_and_image(copy)),
            CopyImageToBuffer(copy) => {
                let [buffer, image] = Area::of_buffer_and_image(copy);
                between([image, buffer])
            }
            CopyImage(copy) | ResolveImage(copy) => between(Area::of_copy(copy)),
            BlitImage(blit) => between(Area::of_blit(blit)),
            ClearImage { image, .. } => self.area(Path::Transfer, Write, &Area::whole(image)),
            _ => Ok(()),
        }
    }

    /// A pass's load, store and resolve operations cover its whole render area.
    fn attachments(&self, pass: &Rendering) -> Outcome {
        for attachment in pass.attachments() {
            let direction = if attachment.load { Direction::Update } else { Direction::Write };
            let resolved = attachment.resolve.iter().map(|one| (&one.target, Direction::Write));
            for (image, direction) in resolved.chain([(&attachment.target, direction)]) {
                Area::of_pass(image, pass)
                    .try_for_each(|area| self.area(Path::Attachment, direction, &area))?;
            }
        }
        Ok(())
    }

    fn indices(&self, draw: &Draw) -> Outcome {
        if draw.vertex_offset.is_none() || draw.instances == 0 || draw.count == 0 {
            return Ok(());
        }
        let (bound, index_type) = self.state.lock().index_buffer;
        let [offset, size] = [draw.first, draw.count].map(|n| Bytes(index_type as u64) * n);
        let present = bound.slice(offset, size);
        if present.size < size {
            let range = DeviceRange { address: bound.address + offset, size };
            let access = self.access(Path::IndexFetch, Direction::Read, range);
            let overrun = Overrun { base: bound.address, limit: bound.size };
            self.with_trust(|trust| trust.overrun(&self.watch, &access, overrun));
        }
        self.bytes(Path::IndexFetch, Direction::Read, present.address, present.size)
    }

    fn indirect(&self, work: &Work<'_>, draws: &DrawIndirect) -> Outcome {
        draws.count.map_or(Ok(()), |count| self.parameters(count, 1))?;
        for record in draws.records(work) {
            self.parameters(record, if draws.indexed { 5 } else { 4 })?;
            self.indices(&draws.read(work, record))?;
        }
        Ok(())
    }
}
