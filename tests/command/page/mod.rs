//! The report's page under a user's hands, with traces of real runs.

mod lists;
mod moments;
mod residency;

use crate::browser::Browser;
use crate::shell::*;
use crate::support::*;

const KIB: u64 = 1 << 10;
const MIB: u64 = 1 << 20;

/// Traces the current test under `flags`, and opens the report.
fn traced(shell: &Shell, flags: &str) -> Result<Browser> {
    shell.launch(&format!("run --profile discrete --trace run.trace {flags}"))?.exits(0);
    shell.lacuna("report run.trace")?.exits(0);
    Browser::open(shell, "run.html")
}

fn named(device: &Device, name: &std::ffi::CStr, size: u64) -> Result<Memory> {
    let memory = allocate(device, size)?;
    device.set_name(memory.raw(), name)?;
    Ok(memory)
}

/// Insists that in a phone's window nothing reaches past the edge, or has to be scrolled sideways.
fn check_narrow(page: &mut Browser) -> Result<()> {
    page.resize(390)?;
    let too_wide = page.run(
        "await frame();
         await frame();
         return all('body *').filter(it => it.getBoundingClientRect().right > 390
             || it.matches('.card') && it.scrollWidth > it.clientWidth).map(it => it.outerHTML.slice(0, 80));",
    )?;
    assert_eq!(too_wide, serde_json::json!([]));
    Ok(())
}
