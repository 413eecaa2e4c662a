//! Running programs as users do. Root may use `userfaultfd` and pass most limits, and they may not.

use std::ffi::OsStr;
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::process::Command;
use std::sync::LazyLock;

/// Root keeps only its access to files, since the checkout may be anyone's.
const WITHOUT_PRIVILEGES: [&str; 3] =
    ["setpriv", "--inh-caps=-all", "--bounding-set=-all,+dac_override,+dac_read_search"];

/// Whether this process is root's.
pub fn is_root() -> bool {
    fs::metadata("/proc/self").is_ok_and(|process| process.uid() == 0)
}

/// The words that go before a program's name. An ordinary user needs none.
pub fn prefix() -> &'static [&'static str] {
    static IS_NEEDED: LazyLock<bool> = LazyLock::new(|| {
        let [program, options @ ..] = WITHOUT_PRIVILEGES;
        let works = || Command::new(program).args(options).arg("true").status();
        is_root()
            && (works().is_ok_and(|status| status.success()) || {
                eprintln!("warning: setpriv failed, so programs keep root's privileges");
                false
            })
    });
    if *IS_NEEDED { &WITHOUT_PRIVILEGES } else { &[] }
}

/// A command for `program` that has no more privileges than an ordinary user.
pub fn command(program: impl AsRef<OsStr>) -> Command {
    let Some((first, options)) = prefix().split_first() else { return Command::new(program) };
    let mut command = Command::new(first);
    command.args(options).arg(program);
    command
}
