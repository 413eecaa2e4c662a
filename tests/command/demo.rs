//! `lacuna demo` and `lacuna bench`, which must be correct programs on every built-in profile.

use std::fs::File;
use std::io::BufReader;

use crate::shell::*;
use crate::support::*;

/// Runs `lacuna ARGUMENTS` under the checker, and insists that it has nothing to say.
fn checked(shell: &Shell, profile: &str, arguments: &str) -> Result<Ran> {
    let mut command = shell.command(&executable(), &format!("run --check --profile {profile} --"));
    Ok(Ran::from(command.arg(executable()).args(arguments.split(' ')))?.exits(0))
}

fn picture(shell: &Shell, profile: &str, flags: &str) -> Result<(Vec<u8>, String)> {
    let ran = checked(shell, profile, &format!("demo --width 96 --height 48 {flags}"))?;
    let file = BufReader::new(File::open(shell.path("lacuna-demo.png"))?);
    let mut pixels = vec![0; 96 * 48 * 3];
    png::Decoder::new(file).read_info()?.next_frame(&mut pixels)?;
    Ok((pixels, ran.stdout))
}

#[test]
fn the_demo_draws_the_same_picture_on_every_profile() -> Result<()> {
    let shell = Shell::new()?;
    let list = shell.lacuna("profile list")?.exits(0).stdout;
    // In the narrow blocks of `hostile`, the budget does not hold the whole flight.
    let draw = |profile| picture(&shell, profile, "--frames 4 --budget 4");
    let (expected, _) = draw("native")?;
    for profile in list.lines().filter_map(|line| line.split(' ').next()).skip(1) {
        let (pixels, summary) = draw(profile)?;
        assert_eq!(summary.contains(" in, 0 out"), profile != "hostile", "{summary}");
        let wrong = pixels.iter().zip(&expected).filter(|(a, b)| a.abs_diff(**b) > 2).count();
        assert!(wrong < pixels.len() / 20, "{profile}: {wrong} bytes differ");
    }
    Ok(())
}

#[test]
fn the_sparse_workloads_follow_the_blocks_and_the_metadata_of_the_device() -> Result<()> {
    let (shell, workloads) = (Shell::new()?, "bench --time 1 sparse-stream");
    std::fs::create_dir(shell.path("saved"))?;
    checked(&shell, "native", &format!("{workloads} --save saved"))?;
    let ran = checked(&shell, "hostile", &format!("{workloads} --check saved"))?;
    assert!(!ran.stdout.contains("skipped"), "{ran:?}");
    Ok(())
}
