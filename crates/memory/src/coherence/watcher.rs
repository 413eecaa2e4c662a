//! The thread that lets the host into protected pages.

use std::collections::BTreeMap;
use std::io::{self, PipeWriter, Write};
use std::sync::Arc;
use std::thread::JoinHandle;

use lacuna_host::{spawn_thread, without_signals};
use parking_lot::RwLock;

use super::mirror::Mirror;
use super::userfault::Userfault;
use crate::{Bytes, DeviceAddress};

/// By the address at which the host maps them.
type Mirrors = RwLock<BTreeMap<DeviceAddress, Arc<Mirror>>>;

pub(super) struct Watcher {
    userfault: Arc<Userfault>,
    mirrors: Arc<Mirrors>,
    stop: PipeWriter,
    thread: Option<JoinHandle<()>>,
    process: u32,
}

impl Watcher {
    pub fn start() -> io::Result<Self> {
        let (userfault, mirrors) = (Arc::new(Userfault::open()?), Arc::<Mirrors>::default());
        let (stopped, stop) = io::pipe()?;
        let (source, known) = (Arc::clone(&userfault), Arc::clone(&mirrors));
        let serve = move || {
            while let Some(fault) = source.next_fault(&stopped) {
                let known = known.read();
                let below = known.range(..=fault.address).next_back();
                match below.filter(|&(&start, it)| fault.address < start + it.host().size()) {
                    Some((_, mirror)) => mirror.admit(fault),
                    None => source.admit_stray(fault.address),
                }
            }
        };
        let thread = Some(spawn_thread("lacuna-watch", Bytes::mib(2), serve)?);
        Ok(Self { userfault, mirrors, stop, thread, process: std::process::id() })
    }

    /// A forked child has no such thread, and its descriptor acts on the parent's pages.
    pub fn is_ours(&self) -> bool {
        self.process == std::process::id()
    }

    pub fn userfault(&self) -> &Arc<Userfault> {
        &self.userfault
    }

    pub fn serve(&self, mirror: &Arc<Mirror>) {
        self.mirrors.write().insert(mirror.host().address(), Arc::clone(mirror));
    }

    pub fn forget(&self, mirror: &Mirror) {
        self.mirrors.write().remove(&mirror.host().address());
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        // A forked child shares the pipe. So closing it is not enough, and only its maker may write.
        if self.is_ours() && without_signals(|| self.stop.write_all(&[0])).is_ok() {
            _ = self.thread.take().map(JoinHandle::join);
        }
    }
}
