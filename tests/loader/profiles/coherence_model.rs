//! Random correct programs on memory that is not coherent, against a plain model of its bytes.

use std::ops::Range;

use ash::khr;
use fastrand::Rng;
use vk::ExternalMemoryHandleTypeFlags as Handle;

use super::*;

const SIZE: usize = 2 * PAGE_SIZE as usize;
const ROW: usize = 1024;
const STEPS: usize = 250;

/// What the host and the device must find, byte by byte.
struct Model {
    device: Vec<u8>,
    /// Unknown from a device's write until an invalidate, or a store of the host's own.
    host: Vec<Option<u8>>,
    is_unflushed: Vec<bool>,
}

/// Which mapping the host uses.
enum Mapper {
    Owner,
    /// Another instance has imported the memory.
    Importer(Memory, Gpu),
}

/// One allocation, and every way to write it.
struct Rig<'g> {
    gpu: &'g Gpu,
    atom: usize,
    rng: Rng,
    model: Model,
    mapper: Mapper,
    shaders: [Pipeline; 3],
    bindings: [Bindings; 3],
    _texels: Owned<vk::BufferView>,
    /// A linear image over the same bytes, if the memory is not external.
    canvas: Option<Canvas>,
    /// Its two pages are the memory's, in the opposite order.
    sparse: Buffer,
    buffer: Buffer,
    memory: Memory,
}

fn writer(declaration: &str, statement: &str) -> Vec<u32> {
    glsl::compute(&format!(
        "layout(local_size_x = 32) in;
        layout(push_constant) uniform Job {{ uint first, count, value; }};
        {declaration}
        void main() {{
            uint at = first + gl_GlobalInvocationID.x;
            if (gl_GlobalInvocationID.x < count) {statement};
        }}"
    ))
}

impl<'g> Rig<'g> {
    fn new(gpu: &'g Gpu, spirv: &[Vec<u32>; 3], is_exported: bool, seed: u64) -> Result<Self> {
        let info = gpu.cached_memory_info(SIZE as u64)?;
        let mut addressable =
            vk::MemoryAllocateFlagsInfo::default().flags(vk::MemoryAllocateFlags::DEVICE_ADDRESS);
        let info = info.push_next(&mut addressable);
        let mut memory = if is_exported { gpu.exportable(info)? } else { gpu.memory_from(&info)? };
        let buffer = gpu.unbound_buffer(&gpu.buffer_info(SIZE as u64))?;
        buffer.bind(memory.at(0))?;
        let sparse = gpu.sparse_buffer(SIZE as u64)?;
        let mut binds = SparseBinds::new();
        gpu.bind_sparse(binds.page(&sparse, 0, memory.at(PAGE_SIZE)).page(
            &sparse,
            1,
            memory.at(0),
        ))?;
        let desc = ImageDesc::d2(RGBA8, [ROW as u32 / 4, (SIZE / ROW) as u32]).attachment();
        let image = gpu.unbound_image(desc.tiling(vk::ImageTiling::LINEAR))?;
        assert_eq!(image.requirements().size, SIZE as u64, "its rows are not packed");
        let canvas = if is_exported {
            None
        } else {
            image.bind(memory.at(0))?;
            image.make_general()?;
            Some(Canvas { view: image.view()?, image })
        };
        // This comes before the first map.
        gpu.run(|rec| rec.fill_buffer(&buffer, 0, vk::WHOLE_SIZE, 0x0101_0101))?;
        memory.map()?;

        let texels = buffer.view(R32UI)?;
        let resources =
            [Binding::Storage(&buffer), Binding::Storage(&sparse), Binding::StorageTexels(*texels)];
        let [a, b, c] = resources.map(|resource| gpu.bindings(&[resource]));
        let bindings = [a?, b?, c?];
        let [a, b, c] = [0, 1, 2].map(|at| gpu.compute_pipeline(&spirv[at], &[], &bindings[at]));
        Ok(Self {
            gpu,
            atom: gpu.instance().properties().limits.non_coherent_atom_size as usize,
            rng: Rng::with_seed(seed),
            model: Model {
                device: vec![1; SIZE],
                host: vec![None; SIZE],
                is_unflushed: vec![false; SIZE],
            },
            mapper: Mapper::Owner,
            shaders: [a?, b?, c?],
            bindings,
            _texels: texels,
            canvas,
            sparse,
            buffer,
            memory,
        })
    }

    fn mapped(&self) -> (&Gpu, &Memory) {
        match &self.mapper {
            Mapper::Owner => (self.gpu, &self.memory),
            Mapper::Importer(memory, gpu) => (gpu, memory),
        }
    }

    /// Whole `unit`s of one sparse page, often where the last few were.
    fn bytes(&mut self, unit: usize) -> Range<usize> {
        let (page, rng) = (PAGE_SIZE as usize, &mut self.rng);
        let start = if rng.bool() { rng.usize(..SIZE) } else { page - 300 + rng.usize(..600) };
        let length = if rng.bool() { rng.usize(1..10) } else { rng.usize(1..20_000) };
        start - start % unit
            ..(start + length).next_multiple_of(unit).min(start - start % page + page)
    }

    fn atoms(&self, bytes: &Range<usize>) -> Range<usize> {
        bytes.start - bytes.start % self.atom..bytes.end.next_multiple_of(self.atom)
    }

    fn flush(&mut self, bytes: Range<usize>) -> Result<()> {
        let (atoms, (gpu, memory)) = (self.atoms(&bytes), self.mapped());
        gpu.flush(memory, atoms.start as u64, atoms.len() as u64)?;
        let Model { device, host, is_unflushed } = &mut self.model;
        for at in atoms.filter(|&at| std::mem::take(&mut is_unflushed[at])) {
            device[at] = host[at].expect("the host knows what it stored");
        }
        Ok(())
    }

    /// Stores to every `stride`th byte. There are so few values that most repeat an earlier one.
    fn host_store(&mut self) {
        let (bytes, stride) = (self.bytes(1), self.rng.usize(1..=4));
        for at in bytes.step_by(stride) {
            let value = self.rng.u8(..3);
            self.mapped().1.write(at as u64, &[value]);
            (self.model.host[at], self.model.is_unflushed[at]) = (Some(value), true);
        }
    }

    fn invalidate(&mut self) -> Result<()> {
        let bytes = self.bytes(self.atom);
        self.flush(bytes.clone())?;
        let (gpu, memory) = self.mapped();
        gpu.invalidate(memory, bytes.start as u64, bytes.len() as u64)?;
        bytes.for_each(|at| self.model.host[at] = Some(self.model.device[at]));
        Ok(())
    }

    fn device_write(&mut self) -> Result<()> {
        let way = self.rng.usize(..if self.canvas.is_some() { 10 } else { 7 });
        let (bytes, value) = (self.bytes([1, 4, ROW][way.min(1) + way / 7]), self.rng.u8(..3));
        let bytes = if way == 9 { 0..SIZE } else { bytes };
        // A pass loads and stores all of its area.
        let touched = if way == 8 { 0..SIZE } else { bytes.clone() };
        self.flush(touched.clone())?;
        let (at, size, word) = (bytes.start as u64, bytes.len() as u64, [value; 4]);
        let (source, word) =
            (self.gpu.buffer_with(&vec![value; bytes.len()])?, u32::from_le_bytes(word));
        let dispatch = |rec: &Recorder<'_>, shader: usize, at: u64| {
            rec.bind(&self.shaders[shader], &self.bindings[shader]);
            rec.push(&self.bindings[shader], &[at as u32 / 4, size as u32 / 4, word]);
            rec.dispatch([size.div_ceil(128) as u32, 1, 1]);
        };
        let (top, rows) = ((bytes.start / ROW) as u32, (bytes.len() / ROW) as u32);
        let color = [f32::from(value) / 255.0; 4];
        self.gpu.run(|rec| match (way, &self.canvas) {
            (0, _) => rec.copy_buffer(&source, 0, &self.buffer, at, size),
            (1, _) => rec.fill_buffer(&self.buffer, at, size, word),
            (2, _) => rec.update_buffer(&self.buffer, at, &vec![value; bytes.len()]),
            (3, _) => rec.fill_buffer(&self.sparse, at ^ PAGE_SIZE, size, word),
            (4, _) => dispatch(rec, 0, at),
            (5, _) => dispatch(rec, 1, at ^ PAGE_SIZE),
            (6, _) | (_, None) => dispatch(rec, 2, at),
            (7, Some(Canvas { image, .. })) => {
                let region = image.level(0).rect([0, top], [ROW as u32 / 4, rows]);
                rec.copy_buffer_to_image(&source, 0, image, region);
            }
            (8, Some(Canvas { view, .. })) => {
                let offset = vk::Offset2D { x: 0, y: top as i32 };
                let extent = vk::Extent2D { width: ROW as u32 / 4, height: rows };
                let pass = Pass { colors: &[Attachment::load(view)], depth_stencil: None };
                rec.render(pass, || rec.clear_rect(vk::Rect2D { offset, extent }, color));
            }
            (_, Some(Canvas { image, .. })) => {
                rec.clear_color(image, vk::ClearColorValue { float32: color });
            }
        })?;
        self.model.host[touched].fill(None);
        self.model.device[bytes].fill(value);
        Ok(())
    }

    /// Hands the host's side to a new instance, or back.
    fn change_mapper(&mut self) -> Result<()> {
        self.flush(0..SIZE)?;
        self.model.host.fill(None);
        self.mapper = match self.mapper {
            Mapper::Importer(..) => Mapper::Owner,
            Mapper::Owner => {
                let (other, file) = (open()?, self.gpu.export(&self.memory)?);
                let mut memory = other.import(other.cached_memory_info(SIZE as u64)?, file)?;
                memory.map()?;
                Mapper::Importer(memory, other)
            }
        };
        Ok(())
    }

    /// A correct program reads on the device only what it has flushed.
    fn compare(&mut self, bytes: Range<usize>) -> Result<()> {
        let host = self.mapped().1.read::<u8>(0, SIZE);
        check(&host, |at| self.model.host[at]);
        self.flush(bytes.clone())?;
        let device = self.buffer.download::<u8>(bytes.start as u64, bytes.len())?;
        check(&device, |at| self.model.device[bytes.start + at]);
        Ok(())
    }

    fn step(&mut self) -> Result<()> {
        let bytes = self.bytes(1);
        match self.rng.u8(..40) {
            0..12 => self.host_store(),
            12..24 => self.device_write()?,
            24..28 => self.flush(bytes)?,
            28..31 => self.invalidate()?,
            31..34 => self.gpu.run(|_| {})?,
            34 if self.canvas.is_none() => self.change_mapper()?,
            _ => self.compare(bytes)?,
        }
        Ok(())
    }
}

fn open() -> Result<Gpu> {
    Gpu::unvalidated(&[khr::external_memory_fd::NAME], Vec::new())
}

#[test]
fn a_correct_program_never_loses_a_byte() -> Result<()> {
    non_coherent!();
    let storage = "layout(binding = 0) buffer Words { uint words[]; };";
    let texels = "layout(binding = 0, r32ui) uniform uimageBuffer texels;";
    let spirv = [
        writer(storage, "words[at] = value"),
        writer(storage, "atomicExchange(words[at], value)"),
        writer(texels, "imageStore(texels, int(at), uvec4(value))"),
    ];
    let (plain, placing) = (open()?, Gpu::sharing(true)?);
    for (seed, gpu) in (0..6).zip([&plain, &plain, &placing].into_iter().cycle()) {
        eprintln!("seed {seed}");
        let mut rig = Rig::new(gpu, &spirv, seed == 4, seed)?;
        (0..STEPS).try_for_each(|_| rig.step())?;
        rig.compare(0..SIZE)?;
    }
    Ok(())
}

#[test]
fn an_importer_can_flush_zeros_over_what_the_exporter_filled() -> Result<()> {
    non_coherent!();
    let (first, second) = (open()?, open()?);
    let exported = first.exportable(first.cached_memory_info(4096)?)?;
    let mut imported = second.import(second.cached_memory_info(4096)?, first.export(&exported)?)?;
    imported.map()?;
    let buffer = first.buffer_over(&exported, Handle::OPAQUE_FD)?;
    first.run(|rec| rec.fill_buffer(&buffer, 0, vk::WHOLE_SIZE, 7))?;
    imported.write(0, &[0_u8; 4096]);
    second.flush(&imported, 0, vk::WHOLE_SIZE)?;
    check(&buffer.download::<u8>(0, 4096)?, |_| 0);
    Ok(())
}
