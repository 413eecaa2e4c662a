//! The environment that a program runs in, and what its processes leave behind there.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};
use lacuna_client::{Error, Instance, InstanceOptions};
use lacuna_faults::SharedCounts;
use lacuna_findings::Selection;
use lacuna_memory::profile::BUILT_IN;
use lacuna_settings::{Mark, Run, Setting, unheeded};
use tempfile::TempDir;

use super::driver;
use crate::console::note;
use crate::settings;

/// Settings of the loader that could add another driver, or hide ours.
const LOADER_FILTERS: [&str; 3] =
    ["VK_ADD_DRIVER_FILES", "VK_LOADER_DRIVERS_SELECT", "VK_LOADER_DRIVERS_DISABLE"];

/// The checker's log, among the evidence.
const LOG: &str = "reports";
const RECORDS: &str = "records";

/// What `lacuna run` and `lacuna sweep` both take.
#[derive(clap::Args)]
pub struct Options {
    /// Behave as this device: a name from `lacuna profile list`, or a file
    #[arg(long, value_name = "NAME|FILE")]
    profile: Option<OsString>,
    /// Report memory bugs; with =all also missing barriers, races and undefined data
    #[arg(long, value_name = "LIST", num_args = 0..=1, require_equals = true, default_missing_value = "1")]
    check: Option<OsString>,
    /// Accept the reports that this file lists
    #[arg(long, value_name = "FILE")]
    suppress: Option<OsString>,
    /// Lose the device at the first report
    #[arg(long)]
    stop_at_first: bool,
    /// The program and its arguments, best after --
    #[arg(value_name = "PROGRAM", required = true, trailing_var_arg = true)]
    program: Vec<OsString>,
}

/// A program, with the driver and the settings that it is to run under.
pub struct Session<'a> {
    options: &'a Options,
    variables: BTreeMap<&'static str, OsString>,
    scratch: TempDir,
}

/// The files that all processes of one run write to.
pub struct Evidence {
    directory: TempDir,
    /// How many calls they made, of the kinds that faults were set for.
    pub counts: SharedCounts,
    run: Run,
}

/// A flag's value, or else that of its variable.
pub fn setting(flag: Option<&OsStr>, setting: Setting) -> Option<OsString> {
    flag.map(OsStr::to_owned).or_else(|| setting.value())
}

impl<'a> Session<'a> {
    /// Finds the driver.
    pub fn new(options: &'a Options) -> Result<Self> {
        let scratch = driver::scratch()?;
        let manifest = driver::manifest(scratch.path())?;
        ensure!(
            !manifest.as_os_str().as_encoded_bytes().contains(&b':'),
            "the Vulkan loader cannot be given {}, which has a colon in its path",
            manifest.display()
        );
        let mut session = Self { options, variables: BTreeMap::new(), scratch };
        let manifest = path::absolute(manifest)?;
        for name in ["VK_DRIVER_FILES", "VK_ICD_FILENAMES"] {
            session.variables.insert(name, manifest.clone().into());
        }
        match setting(options.profile.as_deref(), Setting::Profile) {
            Some(name) if name.is_empty() => bail!("--profile is empty"),
            Some(name) if BUILT_IN.iter().any(|(known, _)| name == *known) => {
                session.set(Setting::Profile, name);
            }
            // A misspelt name is left as it is, for the driver's message to quote.
            Some(name) if !Path::new(&name).exists() => session.set(Setting::Profile, name),
            Some(file) => session.set_path(Setting::Profile, file.as_ref())?,
            None => {}
        }
        if let Some(list) = &options.check {
            ensure!(!list.is_empty(), "--check= is empty");
            session.set(Setting::Check, list);
        }
        if let Some(file) = setting(options.suppress.as_deref(), Setting::CheckSuppress) {
            ensure!(!file.is_empty(), "--suppress is empty");
            session.set_path(Setting::CheckSuppress, file.as_ref())?;
        }
        if options.stop_at_first {
            session.set(Setting::CheckStop, "1");
        }
        Ok(session)
    }

    /// Gives the program a variable.
    pub fn set(&mut self, setting: Setting, value: impl Into<OsString>) {
        self.variables.insert(setting.name(), value.into());
    }

    /// The same for a path, which must hold wherever the program changes its directory to.
    pub fn set_path(&mut self, setting: Setting, path: &Path) -> Result<()> {
        let invalid = || format!("{} is not valid", setting.name());
        self.set(setting, path::absolute(path).with_context(invalid)?);
        Ok(())
    }

    /// Whether the checker is on.
    pub fn is_checked(&self) -> bool {
        !self.checked_kinds().is_empty()
    }

    /// What it reports.
    pub fn checked_kinds(&self) -> Selection {
        let list = setting(self.options.check.as_deref(), Setting::Check);
        list.and_then(|list| list.to_str()?.parse().ok()).unwrap_or_default()
    }

    /// The file of the reports that are accepted.
    pub fn suppression_file(&self) -> Option<&Path> {
        self.variables.get(Setting::CheckSuppress.name()).map(Path::new)
    }

    /// Has the driver itself judge the settings, in a process of its own.
    ///
    /// `flags` are the names and values of a command's own options that became settings.
    pub fn check_settings(&self, flags: &[(&str, &Option<OsString>)]) -> Result<()> {
        settings::warn_of(&unheeded(self.environment()));
        let mut probe = self.command(env::current_exe()?.as_os_str());
        // Its instance is not the program's.
        probe.env_remove(Setting::RunDirectory.name());
        let output =
            probe.arg("probe").env("VK_LOADER_DEBUG", "error").stdin(Stdio::null()).output()?;
        if output.status.success() {
            return Ok(());
        }
        let stderr = String::from_utf8_lossy(&output.stderr);
        let refusal = stderr.lines().find_map(|it| it.strip_prefix("lacuna: vkCreateInstance: "));
        let Some(refusal) = refusal else {
            // What comes before the probe's own error is the loader's account.
            let (account, error) = stderr.rsplit_once("error: ").unwrap_or((&stderr, ""));
            let error = if error.is_empty() { &output.status.to_string() } else { error };
            let message = format!("Lacuna does not start: {}\n{account}", error.trim_end());
            bail!("{}", message.trim_end());
        };
        // The driver names its variable, where the user may have typed a flag.
        let Options { profile, check, suppress, .. } = self.options;
        let own = [("profile", profile), ("check", check), ("suppress", suppress)];
        for (flag, _) in flags.iter().chain(&own).filter(|(_, value)| value.is_some()) {
            let names =
                ["", "CHECK_"].map(|prefix| format!("LACUNA_{prefix}{}=", flag.to_uppercase()));
            if let Some(rest) = names.iter().find_map(|name| refusal.strip_prefix(name)) {
                bail!("--{flag} {rest}");
            }
        }
        bail!("{refusal}")
    }

    /// The command for one run.
    pub fn prepare(&self) -> Result<(Command, Evidence)> {
        let directory = TempDir::new_in(path::absolute(self.scratch.path())?)?;
        let counts = SharedCounts::create(&directory.path().join("counts"))?;
        let run = Run::start(directory.path())?;
        // `check_settings` has told of these.
        unheeded(self.environment()).iter().for_each(|it| _ = run.leave(Mark::Warned(it)));
        let evidence = Evidence { directory, counts, run };
        let mut command = self.command(&self.options.program[0]);
        command.args(&self.options.program[1..]);
        command.env(Setting::RunDirectory.name(), evidence.directory.path());
        command.env(Setting::CheckLog.name(), evidence.file(LOG));
        command.env(Setting::CheckJson.name(), evidence.file(RECORDS));
        command.env(Setting::FaultCounts.name(), evidence.counts.path());
        Ok((command, evidence))
    }

    /// Ours, and after it what overrides it.
    fn environment(&self) -> impl Iterator<Item = (OsString, OsString)> {
        env::vars_os()
            .chain(self.variables.iter().map(|(name, value)| (name.into(), value.clone())))
    }

    fn command(&self, program: &OsStr) -> Command {
        let mut command = Command::new(program);
        command.envs(&self.variables);
        LOADER_FILTERS.iter().for_each(|name| _ = command.env_remove(name));
        command
    }
}

impl Options {
    /// A shell command that runs the program in the same way, with `faults`.
    pub fn shell_command(&self, faults: &str) -> String {
        let check = self.check.as_ref().map(|list| match list.to_str() {
            Some("1") => OsString::from("--check"),
            _ => OsString::from_iter(["--check=".as_ref(), &**list]),
        });
        let mut words = vec!["lacuna".as_ref(), OsStr::new("run")];
        words.extend(self.profile.iter().flat_map(|profile| ["--profile".as_ref(), &**profile]));
        words.extend(check.as_deref());
        words.extend(self.suppress.iter().flat_map(|file| ["--suppress".as_ref(), &**file]));
        words.extend(self.stop_at_first.then_some(OsStr::new("--stop-at-first")));
        words.extend(["--faults", faults, "--"].map(OsStr::new));
        words.extend(self.program.iter().map(OsString::as_os_str));
        let quote = |word: &&OsStr| {
            let word = word.to_string_lossy();
            // An argument cannot hold a null, which is all that quoting refuses.
            shlex::try_quote(&word).unwrap_or_default().into_owned()
        };
        words.iter().map(quote).collect::<Vec<_>>().join(" ")
    }
}

impl Evidence {
    /// A path that lasts as long as the evidence.
    pub fn file(&self, name: &str) -> PathBuf {
        self.directory.path().join(name)
    }

    /// Warns if no process made a device, and passes on what they made to a run around this one.
    pub fn tell_of_devices(&self, command: &str, is_checked: bool) {
        if let Some(outer) = Run::current() {
            let made = [Mark::Instance, Mark::Device].into_iter().filter(|&it| self.run.has(it));
            made.for_each(|mark| _ = outer.leave(mark));
        }
        if self.run.has(Mark::Device) {
            return;
        }
        let outcome = if is_checked { ", so nothing was checked" } else { "" };
        let cause = match self.run.has(Mark::Instance) {
            true => {
                "it created an instance, but may have passed Lacuna over, as wgpu does unless \
                     it is told to allow a noncompliant adapter"
            }
            false => "it created no Vulkan instance on it either",
        };
        note!("lacuna {command}: warning: the program made no device on Lacuna{outcome}: {cause}");
    }

    /// The checker's reports, one to a line.
    pub fn reports(&self) -> Result<String> {
        self.read(LOG)
    }

    /// The same as JSON Lines, with those that are suppressed.
    pub fn records(&self) -> Result<String> {
        self.read(RECORDS)
    }

    fn read(&self, name: &str) -> Result<String> {
        match fs::read(self.file(name)) {
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => Ok(String::new()),
            read => {
                Ok(String::from_utf8_lossy(&read.context("cannot read the checker's log")?).into())
            }
        }
    }
}

/// `lacuna probe`: succeeds if the driver that the environment names accepts its settings.
pub fn probe() -> Result<()> {
    match Instance::new(InstanceOptions::default()) {
        Err(Error::NoDevice) => {
            bail!("the Vulkan loader cannot load it")
        }
        other => Ok(other.map(drop)?),
    }
}
