//! Getting to a moment: by a link, a chart, Play and the address.

use lacuna_trace::{Event, Reader, Record, Writer};

use super::*;
use crate::browser::Key;

const READING: &str = ".chart .heading > b";
const FAULTS: &str = "--faults budget@3:0=4MiB";

/// Holds 1 MiB, and for a moment 11.1 MiB, during which the budget falls to 4 MiB.
fn spike() -> Result<()> {
    let device = device()?;
    let _base = named(&device, c"base", MIB)?;
    (0..20).try_for_each(|_| device.run(|_| {}))?;
    let spike = named(&device, c"spike", 10 * MIB + 104 * KIB)?;
    assert!(allocate(&device, KIB).is_err());
    drop(spike);
    Ok((0..20).try_for_each(|_| device.run(|_| {}))?)
}

/// The trace of two runs of [`spike`] on a clock that no scheduler disturbs: each submit takes a
/// second, and all else a microsecond.
fn open(shell: &Shell) -> Result<Browser> {
    let flags = format!("run --profile discrete --trace real.trace {FAULTS}");
    (0..2).try_for_each(|_| shell.launch(&flags).map(|ran| _ = ran.exits(0)))?;
    let (writer, mut now) = (Writer::open(&shell.path("run.trace"))?, 0);
    for record in Reader::new(shell.read("real.trace")?.as_bytes())? {
        let mut record: Record = record?;
        record.time.0 = if matches!(record.event, Event::Open(_)) { 0 } else { now };
        now = record.time.0
            + if matches!(record.event, Event::Submit { .. }) { 1_000_000 } else { 1 };
        writer.append(&record)?;
    }
    shell.lacuna("report run.trace")?.exits(0);
    Browser::open(shell, "run.html")
}

/// The time that the page shows, in seconds.
fn seconds(page: &mut Browser) -> Result<f64> {
    let moment = page.text("#moment")?;
    let mut words = moment.split(' ');
    let value: f64 = words.next().unwrap_or_default().parse()?;
    Ok(if words.next() == Some("ms") { value / 1e3 } else { value })
}

#[test]
fn links_and_clicks_on_a_chart_reach_a_brief_peak_and_any_time() -> Result<()> {
    if in_child() {
        return spike();
    }
    let shell = Shell::new()?;
    let mut page = open(&shell)?;
    let heading = "Heap 0 device-local, 4 GiB, peak 11.1 MiB at 20 s, first over budget at 20 s";
    assert_eq!(page.text(".chart p")?, heading);
    for link in [".chart .link", ".totals .link", ".totals .card + .card .link"] {
        page.click_at("#slider", 0.1)?;
        page.click(link)?;
        assert_eq!(page.text("#happening")?, "Allocated spike: 10.1 MiB in heap 0", "{link}");
    }
    page.click(".chart .over + .link")?;
    assert_eq!(
        page.text(".chart b.over")?,
        "11.1 MiB of a budget of 4 MiB (278%), over by 7.1 MiB"
    );
    assert_eq!(page.run("const [title, reading] = all('.chart b').map(it => getComputedStyle(it).color); return title === reading;")?, false);

    // The spike is far thinner than a pixel, and these miss it by two.
    for across in [0.498, 0.502] {
        page.click_at(".plot", across)?;
        assert!(page.text(READING)?.starts_with("11.1 MiB"), "{across}");
    }
    page.click_at(".plot", 30.5 / 40.0)?;
    assert!((seconds(&mut page)? - 30.5).abs() < 0.05);
    assert!(page.text("#happening")?.starts_with("Last, at 30 s: Submitted"));
    assert_eq!(page.text(READING)?, "1 MiB of a budget of 4 MiB (25%)");
    assert!(page.texts(".chart b.over")?.is_empty());

    // The other axis keeps that time, and has times between events too.
    let moment = page.text("#moment")?;
    page.type_into("#axis", "by e")?;
    assert_eq!(page.text("#moment")?, moment);
    let events = page.run("return Number(all('#slider')[0].max)")?.as_f64().unwrap_or_default();
    page.click_at(".plot", 7.5 / events)?;
    assert!((seconds(&mut page)? - 5.5).abs() < 0.1);
    Ok(())
}

#[test]
fn the_address_links_and_allocations_work_during_play() -> Result<()> {
    if in_child() {
        return spike();
    }
    let shell = Shell::new()?;
    let mut page = open(&shell)?;
    page.go_to("device=2&event=2")?;
    page.click("#play")?;
    page.wait_for("/event=[3-9]&time=/.test(location.hash)")?;
    page.click("#allocations button")?;
    assert_eq!(page.text(".residents")?, "Nothing is bound to it.");
    assert_eq!(page.text("#play")?, "Pause");

    page.click(".incident-row .link")?;
    page.run("await frame(); await frame();")?;
    assert_eq!(page.text("#play")?, "Play");
    assert!(page.text("#happening")?.contains("budget cut to 4 MiB"));

    page.click("#play")?;
    page.click_at(".plot", 0.81)?;
    let moment = page.text("#moment")?;
    page.wait_for("location.hash.includes('&time=32')")?;
    let copied = page.run("return location.hash.slice(1)")?;
    page.go_to("device=1&event=0")?;
    page.go_to(copied.as_str().unwrap_or_default())?;
    assert_eq!((page.text("#moment")?, page.texts(".notice")?), (moment, vec![]));

    page.type_into("#slider", "")?;
    for (key, event) in
        [(Key::Home, 0), (Key::ArrowRight, 1), (Key::ArrowRight, 2), (Key::ArrowDown, 1)]
    {
        page.press(key)?;
        assert!(page.text("#moment")?.contains(&format!("event {event} of")), "{key:?}");
    }
    page.press(Key::End)?;
    assert_eq!(page.text("#happening")?, "Destroyed the device");

    for (fragment, correction) in [
        ("device=7&event=3", "device 7, but the trace has 1 to 2. This is device 2."),
        ("device=one", "device one, but"),
        ("device=1&event=999", "event 999, but the trace has 0 to"),
        ("device=1&event=3&time=5", "time 5, but"),
        ("axis=up", "the axis up"),
    ] {
        page.go_to(fragment)?;
        assert!(page.text(".notice")?.contains(correction), "{fragment}");
    }
    Ok(())
}
