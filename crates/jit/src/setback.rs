//! Why code that should be compiled is interpreted.

use lacuna_host::Notice;

use crate::llvm::CompileError;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Setback {
    #[error("the processor lacks AVX2, FMA or another part of x86-64-v3")]
    NoIsa,
    #[error("the process has too little memory left to compile it (see ulimit -v and -d)")]
    NoRoom,
    #[error("the host refused a thread for the compiler: {0}")]
    NoThread(std::io::Error),
    #[error("the host refused executable memory: {0}")]
    NoMapping(rustix::io::Errno),
    #[error(transparent)]
    Failed(#[from] CompileError),
    #[error("the compiler panicked")]
    Panic,
}

impl Setback {
    /// Tells the user, once in a process for each kind.
    pub fn tell(&self) {
        macro_rules! notice_for_each {
            ($($kind:ident),*) => {
                match self {
                    $(Self::$kind { .. } => {
                        static NOTICE: Notice = Notice::new();
                        &NOTICE
                    })*
                }
            };
        }
        notice_for_each!(NoIsa, NoRoom, NoThread, NoMapping, Failed, Panic)
            .give(format_args!("a routine stays interpreted, which is far slower: {self}"));
    }
}
