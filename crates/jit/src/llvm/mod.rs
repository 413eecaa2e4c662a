//! The second tier: machine code through LLVM.
//!
//! A program is lowered to LLVM's text form, which keeps the lowering safe, short and the same for
//! scalars and vectors. The object files are linked here into a flat image, so that code can be cached
//! as bytes and freed by itself.

mod arithmetic;
mod atomics;
mod bounded;
mod calls;
mod control;
#[expect(unsafe_code, reason = "takes a callback from LLVM")]
mod diagnostics;
mod lane_loop;
mod link;
mod lower;
mod memory;
#[expect(unsafe_code, reason = "passes a command line to LLVM")]
mod options;
mod parts;
mod patterns;
mod quads;
mod storage;
mod text;
mod unit;
mod vector;

use inkwell::OptimizationLevel;
use inkwell::context::Context;
use inkwell::memory_buffer::MemoryBuffer;
use inkwell::passes::PassBuilderOptions;
use inkwell::targets::{
    CodeModel, FileType, InitializationConfig, RelocMode, Target, TargetMachine, TargetTriple,
};
use lacuna_host::{Bytes, ForkDelay};
use lacuna_ir::Program;
use lacuna_ir::analysis::ModuleShapes;
use link::{Linker, Symbol};
pub use parts::PartLimits;
use parts::total_weight;
use unit::{Form, Unit};

use crate::code::{CodeImage, Launch};
use crate::{Isa, MAX_STACK_FRAME};

/// Most of the usual pipeline finds nothing here, since the code is already inlined and vectorised.
const PASSES: [&str; 3] = [
    "function(mem2reg,early-cse,simplifycfg,instcombine<no-verify-fixpoint>)",
    "function(loop-mssa(loop-rotate,licm),loop(indvars,loop-deletion,loop-unroll-full))",
    "function(early-cse<memssa>,instcombine<no-verify-fixpoint>,simplifycfg,adce)",
];

/// A generous guess at the memory that compiling takes. LLVM has only one part at a time.
pub(crate) fn headroom(program: &Program, limits: PartLimits) -> Bytes {
    let size = program.size() as u64;
    Bytes::mib(64)
        + Bytes(32 << 10) * size.min(limits.whole.max(limits.part) as u64)
        + copy_headroom(program)
}

/// The same for a copy of the program, with the tables that passes keep.
pub(crate) fn copy_headroom(program: &Program) -> Bytes {
    Bytes(1 << 10) * program.size() as u64
}

pub(crate) fn version() -> (u32, u32, u32) {
    inkwell::support::get_llvm_version()
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum CompileError {
    #[error("LLVM: {0}")]
    Llvm(String),
    #[error("LLVM's object file is unreadable: {0}")]
    Object(#[from] object::Error),
    #[error("the machine code refers to {0}, which is outside it")]
    Unresolved(String),
    #[error("the machine code needs more than {MAX_STACK_FRAME} bytes of stack")]
    Stack,
    #[error("nothing wants the machine code any more")]
    Unwanted,
}

fn llvm_error(message: impl ToString) -> CompileError {
    CompileError::Llvm(message.to_string().lines().collect::<Vec<_>>().join(" "))
}

pub(crate) struct Backend {
    machine: TargetMachine,
    isa: Isa,
    limits: PartLimits,
}

impl Backend {
    pub fn new(isa: Isa, limits: PartLimits) -> Result<Self, CompileError> {
        // Setting LLVM up changes its globals, partly outside its locks.
        let delay = ForkDelay::begin();
        options::set();
        let parts =
            InitializationConfig { asm_parser: false, disassembler: false, ..Default::default() };
        Target::initialize_x86(&parts);
        drop(delay);
        let triple = TargetTriple::create("x86_64-unknown-linux-gnu");
        let cpu = match isa {
            Isa::Avx2 => "x86-64-v3",
            Isa::Avx512 => "x86-64-v4",
        };
        let level = OptimizationLevel::Less;
        let machine = Target::from_triple(&triple)
            .map_err(llvm_error)?
            .create_target_machine(&triple, cpu, "", level, RelocMode::PIC, CodeModel::Small)
            .ok_or_else(|| llvm_error("no target machine"))?;
        Ok(Self { machine, isa, limits })
    }

    /// Gives up if the code is no longer wanted at the end of a stage.
    pub fn compile(
        &self,
        program: &Program,
        is_wanted: &dyn Fn() -> bool,
    ) -> Result<CodeImage, CompileError> {
        let shapes = ModuleShapes::of(program);
        if let ([function], []) = (program.functions(), program.global_types())
            && total_weight(function, &shapes.functions[0]) <= self.limits.whole
        {
            match self.compile_as(Form::Whole, program, &shapes, is_wanted) {
                // Parts keep what is alive for long off the stack.
                Err(CompileError::Stack) => {}
                outcome => return outcome,
            }
        }
        self.compile_as(Form::Parts(self.limits.part), program, &shapes, is_wanted)
    }

    fn compile_as(
        &self,
        form: Form,
        program: &Program,
        shapes: &ModuleShapes,
        is_wanted: &dyn Fn() -> bool,
    ) -> Result<CodeImage, CompileError> {
        let (mut linker, mut last) = (Linker::default(), Symbol::default());
        let cells = lower::lower(program, shapes, (self.isa, form), |Unit { name, source }| {
            let generate = |context: &Context| self.generate(context, &source, is_wanted);
            let (object, frame) = diagnostics::in_context(generate).map_err(llvm_error)?;
            last = linker.add(name, &object?, frame)?;
            if last.stack <= MAX_STACK_FRAME { Ok(()) } else { Err(CompileError::Stack) }
        })?;
        let launch = Launch { start: last.start as u32, frame_cells: cells as u32 };
        Ok(CodeImage::new(linker.image, launch))
    }

    /// The object file for one unit.
    fn generate(
        &self,
        context: &Context,
        source: &str,
        is_wanted: &dyn Fn() -> bool,
    ) -> Result<Vec<u8>, CompileError> {
        let buffer = MemoryBuffer::create_from_memory_range_copy(source.as_bytes(), "routine");
        let module = context.create_module_from_ir(buffer).map_err(llvm_error)?;
        module.set_triple(&self.machine.get_triple());
        module.set_data_layout(&self.machine.get_target_data().get_data_layout());
        // LLVM's passes abort on invalid input, so it must not reach them.
        module.verify().map_err(llvm_error)?;
        for passes in PASSES.into_iter().take_while(|_| is_wanted()) {
            let options = PassBuilderOptions::create();
            module.run_passes(passes, &self.machine, options).map_err(llvm_error)?;
        }
        if !is_wanted() {
            return Err(CompileError::Unwanted);
        }
        let object =
            self.machine.write_to_memory_buffer(&module, FileType::Object).map_err(llvm_error)?;
        Ok(object.as_slice().to_vec())
    }
}
