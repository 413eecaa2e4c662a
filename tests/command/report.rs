//! `lacuna report`, and its page in a browser.

use std::ffi::CStr;
use std::fs;

use serde_json::{Value, json};

use crate::browser::Browser;
use crate::shell::*;
use crate::support::*;

const KIB: u64 = 1024;
const MARKUP: &CStr = c"</script><!--<img src=x onerror=\"errors.push(1)\">&amp; \\ ${x} é 地";
const SCENE_FLAGS: &str = "--profile discrete --faults device-oom@3,budget@4:0=4MiB";

/// Makes a report of `trace`, opens it, and returns what the JavaScript `question` does.
fn ask(shell: &Shell, trace: &str, question: &str) -> Result<Value> {
    shell.lacuna(&format!("report {trace} --out page.html"))?.exits(0);
    Browser::open(shell, "page.html")?.run(question)
}

/// The program that `fixtures/version-1.trace` is a trace of, under [`SCENE_FLAGS`].
fn scene() -> Result<()> {
    let device = device()?;
    let pool = allocate(&device, 1024 * KIB)?;
    device.set_name(pool.raw(), c"pool")?;
    let place = |name, offset, size| -> Result<Buffer> {
        let buffer = device.unbound_buffer(&transfer_buffer_info(size * KIB))?;
        device.set_name(buffer.raw(), name)?;
        buffer.bind(pool.at(offset * KIB))?;
        Ok(buffer)
    };
    let _buffers = [place(c"vertices", 0, 256)?, place(c"indices", 512, 128)?];
    let _alias = place(c"alias", 512, 64)?;

    let desc = ImageDesc::d2(vk::Format::R8G8B8A8_UNORM, [512, 512]).all_levels().layers(2);
    let image = device.image(desc.sparse())?;
    device.set_name(image.raw(), MARKUP)?;
    let pages = allocate(&device, 8 * PAGE_SIZE)?;
    device.set_name(pages.raw(), c"pages")?;
    let tail = layout_of(&image, vk::ImageAspectFlags::COLOR);
    let block = |level, layer, at| image.level(level).layer(layer).rect(at, [128, 128]);
    let page = |index| pages.at(index * PAGE_SIZE);
    device.bind_sparse(
        SparseBinds::new()
            .blocks(&image, image.level(0).layer(0).rect([128, 0], [384, 128]), page(0))
            .blocks(&image, block(1, 0, [0, 128]), page(3))
            .blocks(&image, block(2, 1, [0, 0]), page(4))
            .opaque(&image, tail.image_mip_tail_offset, tail.image_mip_tail_size, page(5)),
    )?;
    assert!(allocate(&device, KIB).is_err() && allocate(&device, 4096 * KIB).is_err());
    device.bind_sparse(SparseBinds::new().blocks(&image, block(0, 0, [256, 0]), Backing::NONE))?;
    drop(pages);
    Ok(device.run(|_| {})?)
}

const SCENE_QUESTION: &str = r##"
    const until = event => {
        for (let left = 99; left-- && !texts("#happening")[0].startsWith(event);) all("#next")[0].click();
    };
    const state = () => ({
        heap: texts(".chart .heading > b")[0],
        levels: texts("#sparse figcaption"),
        rows: all("#allocations > tr").map(row => [...row.cells].slice(4).map(words)),
    });
    const answer = { opening: state(), name: all("#sparse h3")[0].textContent, images: all("img").length };
    answer.incidents = texts(".incident-row b");
    answer.objects = all("#objects td:first-child").map(cell => cell.textContent);
    enter(".layer input", 1);
    answer.layer = state().levels;
    enter(".layer input", 0);
    enter("#filter", "indices");
    all("#allocations button")[0].click();
    answer.residents = texts(".resident-row");
    enter("#filter", "");
    all("#allocations button")[0].click();

    enter("#axis", "events");
    until("Applied 1 sparse bind");
    answer.unbound = state();
    const canvas = all("#sparse canvas")[0];
    answer.blocks = [[0.1, 0.1], [0.35, 0.1], [0.6, 0.1], [0.35, 0.35]].map(at =>
        ["empty", "resident", "evicted"].find(state => palette[state] === colourAt(canvas, ...at)));
    until("Freed pages");
    answer.freed = state();
    enter("#slider", 0);
    answer.start = state();
    return answer;
"##;

fn check_scene(shell: &Shell, trace: &str) -> Result<()> {
    let levels = |counts: [&str; 4]| -> Vec<_> {
        let titles = [
            "Level 0 512 × 512",
            "Level 1 256 × 256",
            "Level 2 128 × 128",
            "Mip tail levels 3 to 9",
        ];
        titles.iter().zip(counts).map(|(title, count)| format!("{title} {count}")).collect()
    };
    let (none, all) = ("0 of 1 (0%)", "1 of 1 (100%)");
    let (name, pool) = (MARKUP.to_str()?, ["37.5%", "2", "384 KiB", "40%"]);
    let expected = json!({
        "opening": {
            "heap": "1.5 MiB of a budget of 4 MiB (37.5%)",
            "levels": levels(["3 of 16 (18.8%)", "1 of 4 (25%)", none, all]),
            "rows": [pool, ["75%", "1", "128 KiB", "0%"]],
        },
        "name": name,
        "images": 0,
        "incidents": ["Injected fault", "Injected fault", "Allocation failed"],
        "objects": ["pool", "vertices", "indices", "alias", name, "pages"],
        "layer": levels(["0 of 16 (0%)", "0 of 4 (0%)", all, none]),
        "residents": [
            "from 0 256 KiB vertices buffer",
            "from 524,288 128 KiB indices buffer",
            "from 524,288 64 KiB alias buffer",
        ],
        "unbound": {
            "heap": "1.5 MiB of a budget of 4 MiB (37.5%)",
            "levels": levels(["2 of 16 (12.5%)", "1 of 4 (25%)", none, all]),
            "rows": [pool, ["62.5%", "2", "128 KiB", "33.3%"]],
        },
        "blocks": ["empty", "resident", "evicted", "empty"],
        "freed": {
            "heap": "1 MiB of a budget of 4 MiB (25%)",
            "levels": levels(["0 of 16 (0%)", "0 of 4 (0%)", none, none]),
            "rows": [pool],
        },
        "start": { "heap": "0 B of a budget of 4 GiB (0%)", "levels": [], "rows": [] },
    });
    assert_eq!(ask(shell, trace, SCENE_QUESTION)?, expected);
    Ok(())
}

#[test]
fn the_page_shows_what_the_program_did() -> Result<()> {
    if in_child() {
        return scene();
    }
    let shell = Shell::new()?;
    shell.launch(&format!("run {SCENE_FLAGS} --trace run.trace"))?.exits(0);
    check_scene(&shell, "run.trace")
}

/// The fixture is never made again: every later release must read it as it is.
#[test]
fn a_trace_of_version_1_still_opens() -> Result<()> {
    let shell = Shell::new()?;
    fs::copy(fixture("version-1.trace"), shell.path("old.trace"))?;
    assert_eq!(shell.lacuna("report old.trace")?.exits(0).stderr, "Wrote old.html\n");
    check_scene(&shell, "old.trace")
}

#[test]
fn a_trace_that_windows_saved_gives_the_same_page() -> Result<()> {
    let (shell, trace) = (Shell::new()?, fs::read_to_string(fixture("version-1.trace"))?);
    let page = |saved: &[u8]| -> Result<_> {
        shell.write("run.trace", saved)?;
        let Ran { stdout, stderr, .. } = shell.lacuna("report run.trace --out -")?.exits(0);
        Ok((stdout, stderr))
    };
    let windows = format!("\u{feff}{}", trace.replace('\n', "\r\n"));
    let utf16: Vec<_> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let expected = (page(trace.as_bytes())?.0, String::new());
    assert!(page(windows.as_bytes())? == expected && page(&utf16)? == expected);
    shell.lacuna("report run.trace --out run.trace")?.exits(1).says("is a trace");
    shell.script("run --trace run.trace", "true")?.exits(125).says("saved as UTF-16");
    assert_eq!(fs::read(shell.path("run.trace"))?, utf16);
    Ok(())
}

#[test]
fn odd_blocks_a_single_tail_and_metadata_are_shown_where_they_are() -> Result<()> {
    if in_child() {
        let device = device()?;
        let desc = ImageDesc::d2(vk::Format::R8G8B8A8_UNORM, [256, 512]).levels(4).layers(2);
        let image = device.unbound_image(desc.sparse())?;
        let memory = device.memory(image.requirements(), Memory::DEVICE)?;
        let mut binds = SparseBinds::new();
        binds.blocks(&image, image.level(1).layer(1).rect([0, 0], [64, 256]), memory.at(0));
        let tail = layout_of(&image, vk::ImageAspectFlags::COLOR);
        let (offset, size) = (tail.image_mip_tail_offset, tail.image_mip_tail_size);
        return Ok(device.bind_sparse(binds.opaque(&image, offset, size, memory.at(PAGE_SIZE)))?);
    }
    let shell = Shell::new()?;
    shell.launch("run --profile hostile --trace run.trace")?.exits(0);
    let question = r##"
        return [0, 1].map(layer => {
            enter(".layer input", layer);
            return all("figcaption").map(it => `${words(it.firstChild)}: ${words(it.lastChild)}`);
        });"##;
    let layer = |level_1| {
        let (tail, metadata) = ("Mip tail: 1 of 1 (100%)", "Metadata: 0 of 1 (0%)");
        ["Level 0: 0 of 8 (0%)", level_1, tail, metadata]
    };
    let expected = ["Level 1: 0 of 2 (0%)", "Level 1: 1 of 2 (50%)"].map(layer);
    assert_eq!(ask(&shell, "run.trace", question)?, json!(expected));
    Ok(())
}

#[test]
fn a_million_binds_make_a_small_page_with_the_right_figures() -> Result<()> {
    const BLOCKS: u32 = 128 * 128;
    if in_child() {
        let device = device()?;
        let image = device.image(ImageDesc::d2(vk::Format::R32_UINT, [16384; 2]).sparse())?;
        let (memory, mut random) =
            (allocate(&device, 4096 * PAGE_SIZE)?, fastrand::Rng::with_seed(1));
        for round in 0..256 {
            let mut binds = SparseBinds::new();
            for index in (round % 4..BLOCKS).step_by(4) {
                let block = image.level(0).rect([index % 128 * 128, index / 128 * 128], [128; 2]);
                binds.blocks(&image, block, memory.at(random.u64(..4096) * PAGE_SIZE));
            }
            device.bind_sparse(&binds)?;
        }
        return Ok(());
    }
    let shell = Shell::new()?;
    shell.launch("run --trace run.trace")?.exits(0);
    let question = r##"
        const answer = [texts(".totals b")[2], texts("figcaption")[0], all("*").length < 1000];
        enter("#axis", "events");
        enter("#slider", 6);
        return [...answer, texts("figcaption")[0]];"##;
    let level = |count| format!("Level 0 16384 × 16384 {count}");
    let (full, first) = (level("16,384 of 16,384 (100%)"), level("4,096 of 16,384 (25%)"));
    assert_eq!(ask(&shell, "run.trace", question)?, json!(["1,048,576", full, true, first]));
    assert!(shell.path("page.html").metadata()?.len() < 20 << 20);
    Ok(())
}

#[test]
fn a_damaged_trace_is_shown_with_a_warning() -> Result<()> {
    let (shell, trace) = (Shell::new()?, fs::read_to_string(fixture("version-1.trace"))?);
    let cut = &trace[..trace.find("\"bind-sparse\"").expect("the scene has sparse binds")];
    // A second device follows, one of whose binds lies far outside its memory.
    let wild = trace.replacen(r#""offset":524288"#, r#""offset":18446744073709551615"#, 1);
    shell.write("run.trace", format!("{cut}\n{wild}"))?;
    shell.lacuna("report run.trace")?.exits(0).says("skipped 2 damaged line(s)");
    let question = r##"
        const notices = () => texts(".notice").map(text => text.split(/ of|:/)[0]), second = notices();
        enter("#device", 0);
        return [notices(), second];"##;
    let expected =
        json!([["2 damaged lines", "The device was never destroyed"], ["2 damaged lines"]]);
    assert_eq!(ask(&shell, "run.trace", question)?, expected);
    Ok(())
}

#[test]
fn a_trace_past_the_limit_is_refused_under_a_cap() -> Result<()> {
    let shell = Shell::new()?;
    shell.write("run.trace", fs::read(fixture("version-1.trace"))?)?;
    fs::File::options().write(true).open(shell.path("run.trace"))?.set_len((4 << 30) + 1)?;
    shell.capped("report run.trace")?.exits(1).says("larger than the limit of 4 GiB");
    Ok(())
}

#[test]
fn no_file_but_a_report_is_replaced_unasked() -> Result<()> {
    let (shell, trace) = (Shell::new()?, fs::read_to_string(fixture("version-1.trace"))?);
    shell.write("index.trace", &trace)?;
    shell.write("index.html", "<p>mine</p>")?;
    shell.lacuna("report index.trace")?.exits(1).says("is not a report");
    shell.lacuna("report index.trace --out index.trace")?.exits(1).says("is a trace");
    shell.lacuna("report index.html")?.exits(1).says("not a Lacuna trace");
    assert_eq!([shell.read("index.html")?, shell.read("index.trace")?], ["<p>mine</p>", &trace]);
    shell.lacuna("report index.trace --out index.html")?.exits(0);
    shell.lacuna("report index.trace")?.exits(0);
    Ok(())
}
