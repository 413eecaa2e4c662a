//! Where machine code that was compiled earlier comes from: this process, or the disk cache.

use std::fs::File;
use std::io::Write;
use std::os::unix::fs::OpenOptionsExt;
use std::sync::Arc;

use lacuna_cache::{Cache, Key};
use parking_lot::Mutex;
use rustix::fs::OFlags;

use crate::code::{CodeImage, Digest, RecentCode};
use crate::executable::Executable;
use crate::setback::Setback;
use crate::subject::Subject;
use crate::{Isa, llvm};

/// A hash of all that shapes machine code, beside its program.
pub(crate) fn identity(isa: Option<Isa>) -> Digest {
    Digest::of(&(env!("LACUNA_SOURCE_HASH"), llvm::version(), isa))
}

pub(crate) struct Library {
    pub isa: Isa,
    pub recent: Mutex<RecentCode>,
    cache: Option<Arc<Cache>>,
    tells_perf: bool,
}

impl Library {
    pub fn new(isa: Isa, cache: Option<Arc<Cache>>, tells_perf: bool) -> Self {
        Self { isa, recent: Mutex::default(), cache, tells_perf }
    }

    fn key(&self, digest: Digest) -> Key {
        Key::of(&(identity(Some(self.isa)), digest))
    }

    /// Gives `subject` the code that there is for it, and says whether it has any.
    pub fn supply(&self, subject: &Subject) -> bool {
        if subject.code.get().is_none() {
            let recent = self.recent.lock().get(subject.digest);
            let stored =
                || Some(CodeImage(self.cache.as_ref()?.get(self.key(subject.digest))?.into()));
            recent.or_else(stored).inspect(|image| self.install(subject, image));
        }
        subject.code.get().is_some()
    }

    /// Moves `subject` to machine code. If the host refuses the memory, it stays interpreted.
    pub fn install(&self, subject: &Subject, image: &CodeImage) {
        self.recent.lock().insert(subject.digest, image.clone());
        match Executable::map(image) {
            Ok(executable) => {
                if self.tells_perf {
                    _ = tell_perf(&executable, subject.digest);
                }
                _ = subject.code.set(executable);
            }
            Err(errno) => Setback::NoMapping(errno).tell(),
        }
    }

    /// Keeps new code for later processes.
    pub fn store(&self, digest: Digest, image: &CodeImage) {
        self.cache.iter().for_each(|cache| cache.put(self.key(digest), image.bytes()));
    }
}

fn tell_perf(executable: &Executable, digest: Digest) -> std::io::Result<()> {
    let (range, mut options) = (executable.addresses(), File::options());
    options.append(true).create(true).custom_flags(OFlags::NOFOLLOW.bits().cast_signed());
    let line = format!("{:x} {:x} routine {digest}\n", range.start, range.len());
    options.open(format!("/tmp/perf-{}.map", std::process::id()))?.write_all(line.as_bytes())
}
