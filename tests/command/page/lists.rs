//! Long lists, filters, and what the page keeps while it changes.

use serde_json::json;

use super::*;
use crate::browser::Key;

#[test]
fn every_incident_can_be_reached_even_on_a_phone() -> Result<()> {
    if in_child() {
        let device = device()?;
        (0..600).for_each(|_| assert!(allocate(&device, KIB).is_err()));
        (0..3).for_each(|_| assert!(allocate(&device, 8192 * MIB).is_err()));
        return Ok(());
    }
    let shell = Shell::new()?;
    let mut page = traced(&shell, "--faults device-oom@1-600")?;
    page.click("#incidents-pager button + button")?;
    assert!(page.text(".incident-row")?.contains("call 11 "));
    page.type_into("#incidents-pager input", "60")?;
    assert!(page.texts(".incident-row")?[9].contains("call 600 "));
    page.click("#incidents-pager button + button")?;
    assert_eq!(page.texts(".incident-row b")?, ["Allocation failed"; 3]);
    assert_eq!(page.run("return words(document.activeElement)")?, "Previous");
    page.type_into("#incidents-pager input", "99")?;
    assert_eq!(
        page.text("#incidents-pager .correction")?,
        "There is no page 99, so this is page 61."
    );

    page.type_into("#incident-kind", "")?;
    page.press(Key::ArrowDown)?;
    assert_eq!(page.texts(".incident-row b")?, ["Allocation failed"; 3]);
    page.press(Key::ArrowDown)?;
    page.type_into("#incident-filter", "CALL 577")?;
    assert_eq!(page.text("#incidents-pager")?, "1 incident found among 603");

    check_narrow(&mut page)?;
    let widths = "return ['#slider', '.incident-row span'].map(it => all(it)[0].offsetWidth > 300)";
    assert_eq!(page.run(widths)?, json!([true, true]));
    page.click(".incident-row .link")?;
    assert!(page.text("#happening")?.contains("call 577 "));
    Ok(())
}

#[test]
fn a_filter_leads_to_other_moments_and_outlasts_a_theme() -> Result<()> {
    if in_child() {
        let device = device()?;
        drop(named(&device, c"early <b>scratch</b>", KIB)?);
        let pool = named(&device, c"pool", MIB)?;
        let place = |offset| -> Result<Buffer> {
            let buffer = device.unbound_buffer(&transfer_buffer_info(KIB))?;
            buffer.bind(pool.at(offset))?;
            Ok(buffer)
        };
        device.set_name(place(0)?.raw(), c"staging")?;
        return (0..250).map(|index| place(index * 4 * KIB)).collect::<Result<Vec<_>>>().map(drop);
    }
    let shell = Shell::new()?;
    let mut page = traced(&shell, "")?;
    page.type_into("#allocations button", "")?;
    for pager_count in [1, 0, 1] {
        page.press(Key::Enter)?;
        assert_eq!(page.run("return words(document.activeElement)")?, "pool");
        assert_eq!(page.texts(".residents .pager")?.len(), pager_count);
    }
    page.type_into(".residents input", "3")?;
    assert_eq!(page.texts(".resident-row")?.len(), 50);

    for (filter, life, holder) in [
        ("scratch", "early <b>scratch</b> was allocated at", "early <b>scratch</b>"),
        ("staging", "staging was first bound at", "pool"),
    ] {
        page.type_into("#filter", filter)?;
        assert_eq!(page.text("#allocations-pager")?, "0 allocations at this moment");
        assert!(page.text("#allocations-absent p")?.starts_with(life), "{filter}");
        page.click("#allocations-absent .link")?;
        assert_eq!(page.text("#allocations button")?, holder);
        assert!(page.texts("#allocations-absent")?.is_empty());
    }

    let state = "return [all('#filter')[0].value, texts('#moment'), texts('.resident-row')]";
    let before = page.run(state)?;
    page.set_theme("dark")?;
    page.wait_for("colourAt(all('.map canvas')[0], 0, 0).startsWith('#5')")?;
    assert_eq!(page.run(state)?, before);
    check_narrow(&mut page)
}
