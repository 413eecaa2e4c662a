//! Where reports go: the log file, stderr, the trace and the messengers.

use std::fs::File;
use std::io::Write;
use std::sync::Arc;

use ash::vk;
use lacuna_check::{Checker, Host, Report, Rules};
use lacuna_host::without_signals;
use lacuna_settings::Setting;
use lacuna_trace::IncidentKind;

use super::CheckSettings;
use crate::trace::Tracer;
use crate::{DebugNames, Device, Instance, Message, Monitor, ObjectId, tell_user};

pub(crate) struct Reporter {
    instance: Arc<Instance>,
    names: Arc<DebugNames>,
    monitor: Arc<Monitor>,
    tracer: Option<Arc<Tracer>>,
    settings: Arc<CheckSettings>,
}

impl Reporter {
    /// The checker for a new device, if the user has asked for one.
    pub fn start(device: &Device) -> Option<Arc<Checker>> {
        let instance = device.physical().instance();
        let settings = instance.settings.check.as_ref()?;
        settings.used.lock().get_or_insert_default();
        let reporter = Self {
            settings: Arc::clone(settings),
            instance: Arc::clone(instance),
            names: Arc::clone(device.names()),
            monitor: Arc::clone(device.monitor()),
            tracer: device.tracer().cloned(),
        };
        let rules = Rules {
            granularity: device.profile().buffer_image_granularity,
            robust_buffers: device.features().robust_buffer_access,
            null_descriptors: device.features().null_descriptor,
            atom: device.profile().atom_size,
        };
        Some(Checker::new(
            Box::new(reporter),
            rules,
            settings.policy.clone(),
            Arc::clone(device.engine().linker().sites()),
        ))
    }

    /// The last words of a device's checker.
    pub fn finish(checker: &Checker) {
        checker.report_leaks();
        for (kind, count) in checker.folded() {
            tell_user(format_args!("check: folded {count} more of the kind {}", kind.id()));
        }
    }
}

fn append(file: Option<&File>, setting: Setting, line: &str) {
    let write = |mut file: &File| {
        without_signals(|| file.write_all(format!("{}\n", line.trim_end()).as_bytes()))
    };
    if let Some(Err(error)) = file.map(write) {
        tell_user(format_args!("cannot add that report to {}: {error}", setting.name()));
    }
}

impl Host for Reporter {
    fn name(&self, object: ObjectId) -> Option<Arc<str>> {
        self.names.get(object)
    }

    /// The application comes last, because its callback may end the process.
    fn deliver(&self, report: &Report) {
        append(self.settings.json.as_ref(), Setting::CheckJson, &report.record.to_line());
        if let Some(line) = report.record.suppressed_by {
            let mut used = self.settings.used.lock();
            return used
                .iter_mut()
                .filter(|used| !used.contains(&line))
                .for_each(|used| used.push(line));
        }
        let text = report.to_string();
        tell_user(format_args!("check: {text}"));
        append(self.settings.log.as_ref(), Setting::CheckLog, &text);
        self.tracer.as_ref().inspect(|tracer| tracer.incident(IncidentKind::Check, &text));
        self.instance.send(&Message {
            severity: vk::DebugUtilsMessageSeverityFlagsEXT::ERROR,
            kind: vk::DebugUtilsMessageTypeFlagsEXT::VALIDATION,
            id: report.record.kind.id(),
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
