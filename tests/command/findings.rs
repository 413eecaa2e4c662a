//! `lacuna run --check=LIST`: suppressions, stopping at the first report, JSON Lines and SARIF.

use serde_json::Value;

use crate::shell::*;
use crate::support::*;

/// Makes two hazards, in buffers named "first" and "second".
fn racy_program() -> Result<()> {
    let gpu = Gpu::with_names(|instance| Device::new(instance, DeviceOptions::default()))?;
    for name in [c"first", c"second"] {
        let buffer = gpu.buffer(64)?;
        gpu.set_name(buffer.raw(), name)?;
        gpu.run(|rec| (0..2).for_each(|word| rec.fill_buffer(&buffer, 0, 64, word)))?;
    }
    Ok(())
}

#[test]
fn only_a_list_turns_the_newer_kinds_on() -> Result<()> {
    if in_child() {
        return racy_program();
    }
    let shell = Shell::new()?;
    for quiet in ["--check", "--check=races,undefined", "--check=all,-write-after-write"] {
        shell.launch(&format!("run {quiet}"))?.exits(0);
    }
    shell.launch("run --check=hazards")?.exits(1).says("the checker made 2 reports");
    shell
        .launch("run --check=all --stop-at-first")?
        .exits(101)
        .says("the checker made 1 report:")
        .says("the device is lost");
    shell.launch("run --check=hazard")?.exits(125).says("--check").says("did you mean hazards?");
    shell.launch("run --sarif out.sarif")?.exits(125).says("--sarif needs --check");
    Ok(())
}

#[test]
fn a_run_writes_the_suppressions_that_make_the_next_pass() -> Result<()> {
    if in_child() {
        return racy_program();
    }
    let shell = Shell::new()?;
    shell.launch("run --check=all --write-suppressions known.toml")?.exits(1);
    let known = shell.read("known.toml")?;
    let ran = shell.launch("run --check=all --suppress known.toml")?.exits(0).says("suppressed 2");
    assert!(!ran.stderr.contains("matched no report"), "{}", ran.stderr);

    shell.write("known.toml", known.replace("second", "third"))?;
    shell
        .launch("run --check=all --suppress known.toml")?
        .exits(1)
        .says("buffer \"second\"")
        .says("matched no report");
    shell.write("bad.toml", "version = 1\n[[suppress]]\nkind = \"leek\"\n")?;
    shell
        .launch("run --check --suppress bad.toml")?
        .exits(125)
        .says("line 3")
        .says("did you mean leak?");
    shell.launch("run --check --write-suppressions bad.toml")?.exits(125).says("line 3");
    Ok(())
}

#[test]
fn reports_come_as_json_lines_and_sarif_and_in_the_page() -> Result<()> {
    if in_child() {
        return racy_program();
    }
    let shell = Shell::new()?;
    shell.launch("run --check=all --json out.jsonl --sarif out.sarif --trace run.trace")?.exits(1);
    let records: Vec<Value> =
        shell.read("out.jsonl")?.lines().map(serde_json::from_str).collect::<Result<_, _>>()?;
    assert_eq!(records.len(), 2);
    assert_eq!(
        (&records[1]["kind"], &records[1]["objects"][0]["name"]),
        (&"write-after-write".into(), &"second".into())
    );
    assert_eq!(records[0]["accesses"][1]["command"], "vkCmdFillBuffer");
    let sarif: Value = serde_json::from_str(&shell.read("out.sarif")?)?;
    assert_eq!(
        (&sarif["version"], &sarif["runs"][0]["results"][1]["ruleId"]),
        (&"2.1.0".into(), &"write-after-write".into())
    );
    shell.lacuna("report run.trace -o page.html")?.exits(0);
    assert!(shell.read("page.html")?.contains("put a barrier between them"));
    Ok(())
}
