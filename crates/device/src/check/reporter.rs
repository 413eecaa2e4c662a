//! Where reports go: the log file, stderr, the trace and the messengers.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Write};
use std::sync::Arc;

use ash::vk;
use lacuna_check::{Checker, Host, Report, Rules};
use lacuna_host::without_signals;
use lacuna_trace::IncidentKind;

use crate::trace::Tracer;
use crate::{DebugNames, Device, Instance, Message, Monitor, ObjectId, tell_user};

/// What the user has chosen for a checker that is on.
#[derive(Clone, Debug)]
pub(crate) struct CheckSettings {
    pub log: Option<Arc<File>>,
}

impl CheckSettings {
    /// Several processes may share the log, so it is only ever appended to.
    pub fn open_log(path: &OsStr) -> io::Result<Arc<File>> {
        File::options().append(true).create(true).open(path).map(Arc::new)
    }
}

pub(crate) struct Reporter {
    instance: Arc<Instance>,
    names: Arc<DebugNames>,
    monitor: Arc<Monitor>,
    tracer: Option<Arc<Tracer>>,
    log: Option<Arc<File>>,
}

impl Reporter {
    /// The checker for a new device, if the user has asked for one.
    pub fn start(device: &Device) -> Option<Arc<Checker>> {
        let instance = device.physical().instance();
        let reporter = Self {
            log: instance.settings.check.as_ref()?.log.clone(),
            instance: Arc::clone(instance),
            names: Arc::clone(device.names()),
            monitor: Arc::clone(device.monitor()),
            tracer: device.tracer().cloned(),
        };
        let rules = Rules {
            granularity: device.profile().buffer_image_granularity,
            robust_buffers: device.features().robust_buffer_access,
            null_descriptors: device.features().null_descriptor,
        };
        Some(Checker::new(Box::new(reporter), rules))
    }

    /// The last words of a device's checker.
    pub fn finish(checker: &Checker) {
        checker.report_leaks();
        for (kind, count) in checker.folded() {
            tell_user(format_args!("check: folded {count} more of the kind {}", kind.id()));
        }
    }
}

impl Host for Reporter {
    fn name(&self, object: ObjectId) -> Option<Arc<str>> {
        self.names.get(object)
    }

    /// The application comes last, because its callback may end the process.
    fn deliver(&self, report: &Report) {
        let text = report.to_string();
        let append = |mut log: &File| log.write_all(format!("{text}\n").as_bytes());
        let logged = self.log.as_deref().map(|log| without_signals(|| append(log)));
        tell_user(format_args!("check: {text}"));
        if let Some(Err(error)) = logged {
            tell_user(format_args!("cannot add that report to LACUNA_CHECK_LOG: {error}"));
        }
        self.tracer.as_ref().inspect(|tracer| tracer.incident(IncidentKind::Check, &text));
        self.instance.send(&Message {
            severity: vk::DebugUtilsMessageSeverityFlagsEXT::ERROR,
            kind: vk::DebugUtilsMessageTypeFlagsEXT::VALIDATION,
            id: report.kind.id(),
            text: &text,
            objects: &report.objects,
            binding: None,
        });
    }

    fn lose_device(&self) {
        self.monitor.lose();
    }

    fn is_lost(&self) -> bool {
        self.monitor.status().is_err()
    }
}
