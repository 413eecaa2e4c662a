//! The `LACUNA_*` environment variables.

use std::ffi::{OsStr, OsString};
use std::fmt::Display;
use std::sync::Arc;
use std::time::Duration;

use lacuna_cache::Choice;
use lacuna_check::Policy;
use lacuna_engine::{EngineConfig, Probes, ScalingLog, TimeLimit};
use lacuna_faults::{Plan, SharedCounts};
use lacuna_findings::{Kind, Selection};
use lacuna_jit::{CompilerConfig, Isa, TierPolicy};
use lacuna_memory::Profile;
use lacuna_memory::profile::NewMemory;
use lacuna_settings::{Mark, Run, Setting, Unheeded, unheeded};
use lacuna_trace::Writer;
use parking_lot::Mutex;

use crate::check::CheckSettings;
use crate::injection::Injector;
use crate::{Error, Result, tell_user};

/// What the user has chosen. A variable that is unset or empty leaves the default.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub engine: EngineConfig,
    pub profile: Profile,
    pub check: Option<Arc<CheckSettings>>,
    pub faults: Option<Arc<Injector>>,
    pub trace: Option<Arc<Writer>>,
    run: Option<Run>,
}

impl Settings {
    pub fn from_environment() -> Result<Self> {
        warn_of_unheeded();
        let settings = Self { run: Run::current(), ..Self::parse(&Setting::value)? };
        settings.tell_run(Mark::Instance);
        Ok(settings)
    }

    /// Lets `lacuna run` know, if the process is under it.
    pub fn tell_run(&self, mark: Mark<'_>) {
        self.run.iter().for_each(|run| _ = run.leave(mark));
    }

    fn parse(environment: Environment) -> Result<Self> {
        let threads =
            read(environment, Setting::Threads, "a number from 1 up", |n| n.parse().ok())?;
        let tier =
            read(environment, Setting::Tier, "auto, interpret or compile", |tier| match tier {
                "auto" => Some(TierPolicy::Auto),
                "interpret" => Some(TierPolicy::Interpret),
                "compile" => Some(TierPolicy::Compile),
                _ => None,
            })?;
        let isa = read(environment, Setting::Isa, "avx2 or avx512", |isa| match isa {
            "avx2" => Some(Isa::Avx2),
            "avx512" => Some(Isa::Avx512),
            _ => None,
        })?;
        let mut profile = profile(environment)?;
        let plan = load(environment, Setting::Faults, |text| plan(text, &profile))?;
        let counts = load(environment, Setting::FaultCounts, |path| {
            plan.as_ref().map(|_| SharedCounts::open(path.as_ref())).transpose()
        })?;
        let kinds =
            load(environment, Setting::Check, |text| text.to_string_lossy().parse::<Selection>())?
                .unwrap_or_default();
        let checks = !kinds.is_empty();
        let suppressions =
            || load(environment, Setting::CheckSuppress, CheckSettings::read_suppressions);
        let suppressions = checks.then(suppressions).transpose()?.flatten().unwrap_or_default();
        let policy = Policy {
            kinds,
            suppressions: suppressions.into(),
            stops_at_first: switch(environment, Setting::CheckStop)?,
        };
        if kinds.has(Kind::UndefinedData) || kinds.has(Kind::MissingInvalidate) {
            // The checker tells what the host has stored to by the garbage that is gone.
            profile.behaviour.new_memory = NewMemory::Garbage;
        }
        let expected = "seconds from 0.01 up, or off";
        let time_limit = read(environment, Setting::ShaderTimeout, expected, time_limit)?;
        let cache = Choice::from_environment().map_err(|cause| Error::Unusable {
            name: Setting::CacheSize.name(),
            value: environment(Setting::CacheSize)
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned(),
            cause: cause.to_string(),
        })?;
        let compiler = CompilerConfig {
            policy: tier.unwrap_or_default(),
            cap: isa,
            cache: cache.cache().map(Arc::new),
            prints_ir: switch(environment, Setting::PrintIr)?,
            tells_perf: switch(environment, Setting::PerfMap)?,
            ..CompilerConfig::default()
        };
        let mut engine = EngineConfig {
            threads,
            compiler,
            probes: Probes {
                checks,
                tracks: kinds.is_thorough(),
                logs_writes: profile.has_non_coherent_memory(),
            },
            time_limit: time_limit.unwrap_or_default(),
            scaling_log: None,
        };
        // Last, so that a bad setting leaves no file behind.
        let log = |setting| load(environment, setting, CheckSettings::open_log);
        let check = || {
            Ok::<_, Error>(CheckSettings::new(
                policy,
                log(Setting::CheckLog)?,
                log(Setting::CheckJson)?,
            ))
        };
        let check = checks.then(check).transpose()?;
        let trace = load(environment, Setting::Trace, |path| Writer::open(path.as_ref()))?;
        let scaling_log =
            load(environment, Setting::ScalingLog, |path| ScalingLog::open(path.as_ref()))?;
        engine.scaling_log = scaling_log.map(Arc::new);
        let faults = Injector::install(plan, counts.flatten());
        Ok(Self { engine, profile, check, faults, trace: trace.map(Arc::new), run: None })
    }
}

/// Each variable gets one warning in a process, and under `lacuna run` one in all of them.
fn warn_of_unheeded() {
    static TOLD: Mutex<Vec<Unheeded>> = Mutex::new(Vec::new());
    for variable in unheeded(std::env::vars_os()) {
        // Another thread is telling, or was when this process was forked.
        let Some(mut told) = TOLD.try_lock() else { return };
        if !told.contains(&variable) {
            if Run::current().is_none_or(|run| run.leave(Mark::Warned(&variable))) {
                tell_user(format_args!("warning: {variable}"));
            }
            told.push(variable);
        }
    }
}

type Environment<'a> = &'a dyn Fn(Setting) -> Option<OsString>;

fn switch(environment: Environment, setting: Setting) -> Result<bool> {
    let is_on = |value: &str| matches!(value, "0" | "1").then_some(value == "1");
    Ok(read(environment, setting, "0 or 1", is_on)?.unwrap_or(false))
}

fn time_limit(text: &str) -> Option<TimeLimit> {
    if text == "off" {
        return Some(TimeLimit::Off);
    }
    let seconds = text.parse().ok().filter(|&seconds| seconds >= 0.01)?;
    Duration::try_from_secs_f64(seconds).ok().map(TimeLimit::After)
}

fn profile(environment: Environment) -> Result<Profile> {
    let Some(value) = environment(Setting::Profile) else {
        return Ok(Profile::native());
    };
    Profile::load(&value).map_err(|cause| Error::Profile {
        value: value.to_string_lossy().into_owned(),
        cause: Box::new(cause),
    })
}

fn plan(text: &OsStr, profile: &Profile) -> Result<Plan, String> {
    let plan = text.to_string_lossy().parse::<Plan>().map_err(|error| error.to_string())?;
    let last = profile.heaps.len() - 1;
    match plan.budgets.iter().filter_map(|budget| budget.heap).find(|it| it.0 as usize > last) {
        Some(heap) => Err(format!("there is no heap {}: the profile has 0 to {last}", heap.0)),
        None => Ok(plan),
    }
}

/// For a setting that says itself what is wrong with it.
fn load<T, E: Display>(
    environment: Environment,
    setting: Setting,
    open: impl FnOnce(&OsStr) -> Result<T, E>,
) -> Result<Option<T>> {
    let Some(value) = environment(setting) else { return Ok(None) };
    open(&value).map(Some).map_err(|cause| Error::Unusable {
        name: setting.name(),
        value: value.to_string_lossy().into_owned(),
        cause: cause.to_string(),
    })
}

fn read<T>(
    environment: Environment,
    setting: Setting,
    expected: &'static str,
    parse: impl Fn(&str) -> Option<T>,
) -> Result<Option<T>> {
    let Some(value) = environment(setting) else { return Ok(None) };
    let value = value.to_string_lossy().into_owned();
    parse(&value).map(Some).ok_or(Error::Setting { name: setting.name(), value, expected })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with(name: &str, value: &str) -> Result<EngineConfig> {
        Settings::parse(&|asked| (asked.name() == name).then(|| value.into())).map(|all| all.engine)
    }

    #[test]
    fn good_values_are_taken() {
        assert_eq!(with("LACUNA_THREADS", "3").unwrap().threads.unwrap().get(), 3);
        assert_eq!(with("LACUNA_TIER", "compile").unwrap().compiler.policy, TierPolicy::Compile);
        assert_eq!(with("LACUNA_ISA", "avx2").unwrap().compiler.cap, Some(Isa::Avx2));
    }

    #[test]
    fn a_time_limit_is_positive_seconds_or_off() {
        let limit = |text| with("LACUNA_SHADER_TIMEOUT", text).ok().map(|all| all.time_limit);
        assert_eq!(limit("1.5"), Some(TimeLimit::After(Duration::from_millis(1500))));
        assert_eq!(limit("off"), Some(TimeLimit::Off));
        assert_eq!(["0", "-1", "nan", "inf", "2s"].map(limit), [None; 5]);
    }

    #[test]
    fn a_bad_value_is_named() {
        let error = with("LACUNA_THREADS", "0").unwrap_err().to_string();
        assert_eq!(error, "LACUNA_THREADS=\"0\" is not valid: expected a number from 1 up");
        assert!(with("LACUNA_TIER", "jit").is_err() && with("LACUNA_ISA", "sse2").is_err());
    }
}
