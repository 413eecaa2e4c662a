//! What `lacuna run` makes of the checker's reports: a summary, JSON Lines, SARIF and suppressions.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use lacuna_findings::{Record, Suppressions, sarif};
use lacuna_memory::Bytes;
use lacuna_memory::profile::read_text;
use lacuna_settings::Setting;

use super::session::{Evidence, Session};
use crate::console::note;
use crate::files::{self, cannot_write};

/// How many reports are printed again at the end.
const REPEATED_REPORTS: usize = 10;

/// The files that a run's reports go to.
#[derive(clap::Args)]
pub struct Outputs {
    /// Write the checker's reports to this file, as JSON Lines
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    /// Write them as SARIF, which code hosts show beside the source
    #[arg(long, value_name = "FILE")]
    sarif: Option<PathBuf>,
    /// Add an entry for each of them to this suppression file, which is made if there is none
    #[arg(long, value_name = "FILE")]
    write_suppressions: Option<PathBuf>,
}

/// The text of a suppression file, if there is one.
fn existing(path: &Path) -> Result<Option<String>> {
    let text = path.is_file().then(|| read_text(path, Bytes(Suppressions::MAX_BYTES))).transpose();
    text.with_context(|| format!("cannot read {}", path.display()))
}

/// The user's own log, or that of a `lacuna run` around this one.
fn pass_on(setting: Setting, lines: &str) -> Result<()> {
    let Some(outer) = setting.value().filter(|_| !lines.is_empty()) else { return Ok(()) };
    (File::options().append(true).create(true).open(&outer))
        .and_then(|mut log| log.write_all(lines.as_bytes()))
        .with_context(|| cannot_write(outer.as_ref()))
}

impl Outputs {
    /// Fails now on what would fail after the run.
    pub fn check(&self, session: &Session<'_>) -> Result<()> {
        for (flag, path) in [
            ("json", &self.json),
            ("sarif", &self.sarif),
            ("write-suppressions", &self.write_suppressions),
        ] {
            let Some(path) = path else { continue };
            // An empty file would look like a clean run.
            ensure!(session.is_checked(), "--{flag} needs --check");
            files::check_writable(path)?;
        }
        self.write_suppressions.iter().try_for_each(|path| Self::extended(path, &[]).map(drop))
    }

    fn extended(path: &Path, records: &[Record]) -> Result<String> {
        Suppressions::extend(existing(path)?, records)
            .with_context(|| format!("cannot add to {}", path.display()))
    }

    /// Tells of the reports and writes the files. Says whether there were no reports.
    pub fn conclude(&self, session: &Session<'_>, evidence: &Evidence) -> Result<bool> {
        let (reports, lines) = (evidence.reports()?, evidence.records()?);
        let records = Record::all_in(&lines);
        tell_of_suppressions(session, &records)?;
        // The program may have hidden its stderr, or buried the reports in it.
        let count = reports.lines().count();
        if count > 0 {
            note!(
                "lacuna run: the checker made {count} report{}:",
                if count == 1 { "" } else { "s" }
            );
        }
        reports.lines().take(REPEATED_REPORTS).for_each(|report| note!("  {report}"));
        if count > REPEATED_REPORTS {
            note!("  and {} more", count - REPEATED_REPORTS);
        }
        pass_on(Setting::CheckLog, &reports)?;
        pass_on(Setting::CheckJson, &lines)?;
        self.json.iter().try_for_each(|path| files::write(path, &lines))?;
        self.sarif.iter().try_for_each(|path| files::write(path, &sarif(&records)))?;
        if let Some(path) = &self.write_suppressions {
            files::write(path, &Self::extended(path, &records)?)?;
        }
        Ok(count == 0)
    }
}

fn tell_of_suppressions(session: &Session<'_>, records: &[Record]) -> Result<()> {
    let Some(path) = session.suppression_file().filter(|_| session.is_checked()) else {
        return Ok(());
    };
    let used = Vec::from_iter(records.iter().filter_map(|record| record.suppressed_by));
    if !used.is_empty() {
        note!("lacuna run: {} suppressed {} of the checker's reports", path.display(), used.len());
    }
    // The driver has accepted the file, but the program may have changed it since.
    let suppressions =
        existing(path)?.and_then(|text| Suppressions::parse(&text).ok()).unwrap_or_default();
    suppressions
        .unused(session.checked_kinds(), &used)
        .iter()
        .for_each(|unused| note!("lacuna run: note: {unused}"));
    Ok(())
}
