//! The second tier: machine code through LLVM.
//!
//! A function is lowered to LLVM's text form, which keeps the lowering safe, short and the same for
//! scalars and vectors. The object file is linked here into a flat image, so that code can be cached
//! as bytes and freed by itself.

mod arithmetic;
mod control;
#[expect(unsafe_code, reason = "takes a callback from LLVM")]
mod diagnostics;
mod link;
mod lower;
mod memory;
#[expect(unsafe_code, reason = "passes a command line to LLVM")]
mod options;
mod quads;
mod text;
mod vector;

use inkwell::OptimizationLevel;
use inkwell::context::Context;
use inkwell::memory_buffer::MemoryBuffer;
use inkwell::passes::PassBuilderOptions;
use inkwell::targets::{
    CodeModel, FileType, InitializationConfig, RelocMode, Target, TargetMachine, TargetTriple,
};
use lacuna_host::ForkDelay;

use crate::{CodeImage, Function, Isa};

/// Most of the usual pipeline finds nothing here, since the code is already inlined and vectorised.
const PASSES: [&str; 3] = [
    "function(mem2reg,early-cse,simplifycfg,instcombine<no-verify-fixpoint>)",
    "function(loop-mssa(loop-rotate,licm),loop(indvars,loop-deletion,loop-unroll-full))",
    "function(early-cse<memssa>,instcombine<no-verify-fixpoint>,simplifycfg,adce)",
];

/// Parts of LLVM take the square of these, and cannot be stopped.
pub(crate) const MAX_INSTRUCTIONS: usize = 1 << 16;
pub(crate) const MAX_CONSTRUCTS: u32 = 1 << 12;

/// Whether `function` is small enough to compile.
pub(crate) fn takes(function: &Function) -> bool {
    function.size() <= MAX_INSTRUCTIONS && function.label_count <= MAX_CONSTRUCTS
}

type Compiled = Result<Option<CodeImage>, CompileError>;

#[derive(Debug, thiserror::Error)]
pub(crate) enum CompileError {
    #[error("LLVM: {0}")]
    Llvm(String),
    #[error("LLVM's object file is unreadable: {0}")]
    Object(#[from] object::Error),
    #[error("the machine code refers to {0}, which is outside it")]
    Unresolved(String),
}

fn llvm_error(message: impl ToString) -> CompileError {
    CompileError::Llvm(message.to_string().lines().collect::<Vec<_>>().join(" "))
}

pub(crate) struct Backend {
    machine: TargetMachine,
    isa: Isa,
}

impl Backend {
    pub fn new(isa: Isa) -> Result<Self, CompileError> {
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
        Ok(Self { machine, isa })
    }

    /// Gives `None` if the code is no longer wanted at the end of a stage.
    pub fn compile(&self, function: &Function, is_wanted: &dyn Fn() -> bool) -> Compiled {
        let source = lower::lower(function, self.isa) + "\0";
        diagnostics::in_context(|context| self.generate(context, &source, is_wanted))
            .map_err(llvm_error)?
    }

    fn generate(&self, context: &Context, source: &str, is_wanted: &dyn Fn() -> bool) -> Compiled {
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
            return Ok(None);
        }
        let object =
            self.machine.write_to_memory_buffer(&module, FileType::Object).map_err(llvm_error)?;
        link::link(object.as_slice()).map(Some)
    }
}
