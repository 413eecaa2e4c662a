//! Variables that look like settings and change nothing, so that CI would pass unchecked.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fmt;
use std::path::Path;

use strsim::osa_distance;

use crate::Setting;

const PREFIX: &str = "LACUNA_";
/// These belong to the project's tests.
const TEST_PREFIX: &str = "LACUNA_TEST_";
/// A name outside the prefix is still taken for ours within so many slips of a setting.
const MAX_SLIPS: usize = 2;

/// A variable that has no effect.
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "each variant documents its fields")]
pub enum Unheeded {
    /// There is no setting of this `name`.
    Unknown { name: String, nearest: Setting },
    /// The `setting` is there, but not the one that it `needs`.
    Alone { setting: Setting, needs: Setting },
}

impl Unheeded {
    pub(crate) fn name(&self) -> &str {
        match self {
            Self::Unknown { name, .. } => name,
            Self::Alone { setting, .. } => setting.name(),
        }
    }
}

impl fmt::Display for Unheeded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.name().escape_debug();
        match self {
            Self::Unknown { nearest, .. } => {
                write!(
                    f,
                    "{name} is not a setting, and is ignored; did you mean {}?",
                    nearest.name()
                )
            }
            Self::Alone { needs, .. } => write!(f, "{name} has no effect without {}", needs.name()),
        }
    }
}

/// Those of an environment, in the order of their names.
pub fn unheeded(environment: impl IntoIterator<Item = (OsString, OsString)>) -> Vec<Unheeded> {
    let variables: BTreeMap<_, _> = (environment.into_iter())
        .map(|(name, value)| (name.to_string_lossy().into_owned(), value))
        .collect();
    let value = |setting: Setting| variables.get(setting.name()).filter(|it| !it.is_empty());
    // `lacuna run` offers its files in case the program turns a setting on for itself.
    let is_offered = |path: &OsString| {
        value(Setting::RunDirectory).is_some_and(|run| Path::new(path).starts_with(run))
    };
    let judge = |name: &String| match Setting::ALL.iter().find(|it| it.name() == name) {
        Some(&setting) => {
            let needs = setting.needs()?;
            (!is_offered(value(setting)?) && value(needs).is_none())
                .then_some(Unheeded::Alone { setting, needs })
        }
        None if name.starts_with(TEST_PREFIX) => None,
        None => nearest(name).map(|nearest| Unheeded::Unknown { name: name.clone(), nearest }),
    };
    variables.keys().filter_map(judge).collect()
}

/// The setting that `name` was meant to be, unless it is another program's.
fn nearest(name: &str) -> Option<Setting> {
    let name = name.trim().to_ascii_uppercase();
    let name = name.strip_prefix("VK_").unwrap_or(&name);
    let candidates = Setting::ALL.iter().copied().filter(|&it| it != Setting::RunDirectory);
    let Some(rest) = name.strip_prefix(PREFIX) else {
        let alike = candidates.filter(|it| it.name().len().abs_diff(name.len()) <= MAX_SLIPS);
        let slips = alike.map(|setting| (osa_distance(name, setting.name()), setting));
        return slips.filter(|it| it.0 <= MAX_SLIPS).min_by_key(|it| it.0).map(|it| it.1);
    };
    // A slip of the finger comes first, then a name that is remembered by one of its words.
    candidates.min_by_key(|setting| {
        let known = &setting.name()[PREFIX.len()..];
        let slips = osa_distance(rest, known);
        let shared = rest.split('_').filter(|word| known.split('_').any(|it| it == *word)).count();
        (slips * 4 > known.len(), Reverse(shared), slips)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn among(variables: &[(&str, &str)]) -> Vec<Unheeded> {
        unheeded(variables.iter().map(|&(name, value)| (name.into(), value.into())))
    }

    #[test]
    fn a_misspelt_name_leads_to_its_setting() {
        for (name, nearest) in [
            ("LACUNA_CHECKS", Setting::Check),
            ("LACUNA_CHECKER", Setting::Check),
            ("LACUNA_PROFIL", Setting::Profile),
            ("LACUNA_FAULT", Setting::Faults),
            ("LACUNA_FAULTS_COUNT", Setting::FaultCounts),
            ("LACUNA_TIMEOUT", Setting::ShaderTimeout),
            ("LACUNA_NUM_THREADS", Setting::Threads),
            ("LACUNA_TRACE_FILE", Setting::Trace),
            ("lacuna_check", Setting::Check),
            ("LACUNA_CHECK ", Setting::Check),
            ("LACUNA-TIER", Setting::Tier),
            ("LUCANA_PROFILE", Setting::Profile),
            ("VK_LACUNA_TRACE", Setting::Trace),
        ] {
            assert_eq!(among(&[(name, "1")]), [Unheeded::Unknown { name: name.into(), nearest }]);
        }
    }

    #[test]
    fn settings_and_the_variables_of_others_pass() {
        let mut all: Vec<_> = Setting::ALL.iter().map(|setting| (setting.name(), "1")).collect();
        all.extend(["LACUNA_TEST_ICD", "PATH", "VK_DRIVER_FILES", "LACUNA"].map(|it| (it, "1")));
        assert_eq!(among(&all), []);
    }

    #[test]
    fn a_log_needs_the_checker_unless_that_is_off_on_purpose_or_the_log_is_a_runs() {
        let log = ("LACUNA_CHECK_LOG", "/run/1/log");
        let alone = [Unheeded::Alone { setting: Setting::CheckLog, needs: Setting::Check }];
        assert_eq!(among(&[log, ("LACUNA_CHECK", "")]), alone);
        assert_eq!(among(&[log, ("LACUNA_RUN_DIRECTORY", "/run/2")]), alone);
        assert_eq!(among(&[log, ("LACUNA_RUN_DIRECTORY", "/run/1")]), []);
        assert_eq!(among(&[log, ("LACUNA_CHECK", "0")]), []);
    }

    #[test]
    fn the_manual_has_every_setting() {
        let manual = include_str!("../../../docs/settings.md");
        for name in Setting::ALL.iter().map(|setting| setting.name()) {
            assert!(manual.contains(&format!("| `{name}` |")), "{name}");
        }
    }
}
