//! Variables that look like settings and change nothing.

use crate::shell::*;
use crate::support::*;

const MISSPELT: [(&str, &str); 4] = [
    ("LACUNA_CHECKS", "1"),
    ("LACUNA_CHECK_LOG", "log"),
    ("LACUNA_PROFIL", "mobile"),
    ("lacuna_trace", "run.trace"),
];
const WARNINGS: [&str; 4] = [
    "LACUNA_CHECKS is not a setting, and is ignored; did you mean LACUNA_CHECK?",
    "LACUNA_CHECK_LOG has no effect without LACUNA_CHECK",
    "LACUNA_PROFIL is not a setting, and is ignored; did you mean LACUNA_PROFILE?",
    "lacuna_trace is not a setting, and is ignored; did you mean LACUNA_TRACE?",
];

fn warnings(ran: &Ran) -> Vec<&str> {
    ran.stderr.lines().filter_map(|line| line.strip_prefix("lacuna: warning: ")).collect()
}

#[test]
fn a_variable_that_changes_nothing_gets_one_warning() -> Result<()> {
    if in_child() {
        return (0..2).try_for_each(|_| allocate(&device()?, 4096).map(drop));
    }
    let (shell, test) = (Shell::new()?, this_test());
    let mut bare = shell.command(test[0].as_ref(), "");
    bare.args(&test[1..]).env("VK_DRIVER_FILES", manifest());
    let twice = |arguments| {
        let mut command = shell.command(&executable(), arguments);
        command.args(["--", "sh", "-c", r#""$@"; "$@""#, "sh"]).args(&test);
        command
    };
    let listing = shell.command(&executable(), "profile list");
    for mut command in [bare, twice("run"), twice("sweep --to 1"), listing] {
        assert_eq!(warnings(&Ran::from(command.envs(MISSPELT))?.exits(0)), WARNINGS, "{command:?}");
    }
    let checked = Ran::from(twice("run --check").env("LACUNA_CHECK_LOG", "log"))?.exits(0);
    assert_eq!(checked.stderr, "");
    let own = shell.script("run", r#"export LACUNA_CHECKS=1; "$@"; "$@""#)?.exits(0);
    assert_eq!(warnings(&own), WARNINGS[..1]);
    Ok(())
}
