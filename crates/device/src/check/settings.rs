//! What the user has chosen for a checker that is on.

use std::ffi::OsStr;
use std::fs::File;
use std::io;
use std::sync::Arc;

use lacuna_check::Policy;
use lacuna_findings::{Line, Suppressions};
use lacuna_memory::Bytes;
use lacuna_memory::profile::read_text;
use lacuna_settings::Run;
use parking_lot::Mutex;

use crate::tell_user;

#[derive(Debug)]
pub(crate) struct CheckSettings {
    pub policy: Policy,
    /// Where each report goes as a line of text.
    pub log: Option<File>,
    /// Where it goes as a line of JSON, also if it is suppressed.
    pub json: Option<File>,
    /// The suppressions that have matched, once there has been a device.
    pub used: Mutex<Option<Vec<Line>>>,
}

impl CheckSettings {
    pub fn new(policy: Policy, log: Option<File>, json: Option<File>) -> Arc<Self> {
        Arc::new(Self { policy, log, json, used: Mutex::default() })
    }

    /// Several processes may share a log, so it is only ever appended to.
    pub fn open_log(path: &OsStr) -> io::Result<File> {
        File::options().append(true).create(true).open(path)
    }

    pub fn read_suppressions(path: &OsStr) -> Result<Suppressions, String> {
        let text = read_text(path.as_ref(), Bytes(Suppressions::MAX_BYTES))
            .map_err(|error| error.to_string())?;
        Suppressions::parse(&text).map_err(|error| error.to_string())
    }
}

impl Drop for CheckSettings {
    /// `lacuna run` says this itself, once for all its processes.
    fn drop(&mut self) {
        if let Some(used) = self.used.get_mut().take().filter(|_| Run::current().is_none()) {
            let unused = self.policy.suppressions.unused(self.policy.kinds, &used);
            unused.iter().for_each(|note| tell_user(format_args!("note: {note}")));
        }
    }
}
