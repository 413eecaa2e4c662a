//! `lacuna profile`. The fixtures describe a made-up GPU, in the layouts of three eras.

use std::fs;

use crate::shell::*;
use crate::support::*;

/// The GPU of every fixture, but for what its types refuse, which the oldest layout does not say.
const EXPECTED: &str = r#"
    version = 1
    name = "Example Card 900"
    description = "Imported from vulkaninfo"
    device-type = "discrete"
    limits = { max-allocations = 4096, non-coherent-atom-size = 128, buffer-image-granularity = 65536 }
    heaps = [{ size = "2 GiB", flags = ["device-local"] }, { size = "8 GiB" }]
    types = [
        { heap = 0, flags = ["device-local"] },
        { heap = 1, flags = ["host-visible", "host-coherent"] REFUSES },
    ]
    queues = [
        { flags = ["graphics", "compute", "transfer", "sparse-binding"], count = 16 },
        { flags = ["transfer"], count = 2 },
    ]
    [sparse]
    features = ["binding", "buffer", "image-2d"]
    address-space = "1 TiB"
    standard-3d-block-shape = false
    aligned-mip-size = true
    non-resident-strict = false
"#;

fn dump(era: &str) -> Result<String> {
    Ok(fs::read_to_string(fixture(&format!("vulkaninfo-{era}.txt")))?)
}

fn import(shell: &Shell, dump: impl AsRef<[u8]>, flags: &str) -> Result<Ran> {
    shell.write("dump.txt", dump)?;
    shell.lacuna(&format!("profile import dump.txt {flags}"))
}

/// A profile without its comments, in the one spelling that `show` gives it.
fn shown(shell: &Shell, profile: &str) -> Result<String> {
    shell.write("shown.toml", profile)?;
    Ok(shell.lacuna("profile show shown.toml")?.exits(0).stdout)
}

#[test]
fn every_layout_gives_the_same_profile() -> Result<()> {
    let shell = Shell::new()?;
    let refuses = r#", refuses = ["optimal-images"]"#;
    for (era, refuses) in [("1.0", ""), ("1.1", refuses), ("1.3", refuses)] {
        let imported = import(&shell, dump(era)?, "--gpu 0")?.exits(0).stdout;
        let expected = EXPECTED.replace(" REFUSES", refuses);
        assert_eq!(shown(&shell, &imported)?, shown(&shell, &expected)?, "{era}");
    }
    Ok(())
}

#[test]
fn a_dump_is_read_however_it_was_saved() -> Result<()> {
    let (shell, plain) = (Shell::new()?, dump("1.3")?);
    let expected = import(&shell, &plain, "--gpu 0")?.exits(0);
    let Ran { stdout: expected, .. } =
        expected.says("memory types [2] are").says("queue families [2] take");
    let windows = format!("\u{feff}{}", plain.replace('\n', "\r\n"));
    let utf16 =
        |bytes: fn(u16) -> [u8; 2]| windows.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let prefixed =
        |prefix| plain.lines().map(|line| format!("{prefix}{line}\n")).collect::<String>();
    let summary = "Devices:\nGPU0:\n\tdeviceName = Example Card 900\n";
    for saved in [
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        [b"Log:\r\n", &utf16(u16::to_le_bytes)[..], b"x"].concat(),
        windows.clone().into(),
        prefixed("> ").into(),
        plain.replace("SPARSE_BINDING", "SPA\nRSE_BINDING").replace("4096", "40\n96").into(),
        prefixed("2024-05-01T10:00:00.0000000Z \u{1b}[0m").into(),
        plain.replace('\t', "").replace(' ', "\u{a0}").replace('_', "\\_").into(),
        [b"Caf\xe9 crashes, size = 3\n```\n", plain.as_bytes(), b"```\nheapIndex = big?"].concat(),
        format!("{summary}{plain}{plain}").into(),
    ] {
        assert_eq!(
            import(&shell, &saved, "--gpu 0")?.exits(0).stdout,
            expected,
            "{}",
            text(&saved)
        );
    }
    Ok(())
}

#[test]
fn one_of_several_gpus_must_be_chosen() -> Result<()> {
    let (shell, two) = (Shell::new()?, dump("1.3")?);
    import(&shell, &two, "")?.exits(1).says("GPU 0 (Example Card 900)\n  GPU 1 (Example Chip)");
    import(&shell, &two, "--gpu example")?.exits(1).says("several GPUs match");
    import(&shell, &two, "--gpu 2")?.exits(1).says("no GPU matches");
    import(&shell, &two, "--gpu 900")?.exits(0).says("Imported Example Card 900");
    let chip = import(&shell, &two, "--gpu chip")?.exits(0).says("order that Vulkan forbids");
    assert!(chip.stdout.contains("integrated") && chip.stdout.contains("features = []"));
    Ok(())
}

#[test]
fn a_dump_that_is_cut_short_is_refused_or_gets_a_note() -> Result<()> {
    let shell = Shell::new()?;
    for era in ["1.0", "1.1"] {
        let whole = dump(era)?;
        let complete = import(&shell, &whole, "")?.exits(0);
        let memory = whole.find("VkPhysicalDeviceMemoryProperties").expect("it has that section");
        for end in (0..memory).step_by(200).chain((memory..whole.len()).step_by(13)) {
            let ran = import(&shell, &whole[..end], "")?;
            if ran.status.success() {
                let is_noted = ran.stderr.lines().any(|note| !complete.stderr.contains(note));
                assert!(is_noted || ran.stdout == complete.stdout, "{}", &whole[..end]);
                assert!(ran.stdout.contains("8 GiB") && ran.stdout.contains("host-coherent"));
            } else {
                ran.exits(1).says("cannot import");
            }
        }
    }
    let whole = dump("1.1")?;
    let excerpt = &whole[whole.find("memoryHeapCount").expect("it has heaps")..];
    import(&shell, excerpt, "")?.exits(1).says("lacks maxMemoryAllocationCount");
    import(&shell, excerpt, "--partial")?.exits(0).says("lacks the queue families");
    Ok(())
}

#[test]
fn what_is_no_dump_or_no_legal_device_is_refused() -> Result<()> {
    let (shell, good) = (Shell::new()?, dump("1.1")?);
    for (dump, cause) in [
        ("it crashed\n".to_owned(), "describes no GPU"),
        ("{\"VkPhysicalDeviceProperties\": {}}".to_owned(), "`vulkaninfo > gpu.txt`"),
        (good.replace("memoryTypes[1]", "memoryTypes[99]"), "past the limit of 32"),
        (good.replace("heapIndex     = 1", "heapIndex = one"), "heapIndex is not a number"),
        (good.replace("heapIndex     = 1", "heapIndex = 5"), "names heap 5"),
    ] {
        import(&shell, dump, "")?.exits(1).says(cause);
    }
    import(&shell, &good, "--out dump.txt")?.exits(1).says("is not a profile");
    assert_eq!(shell.read("dump.txt")?, good);
    Ok(())
}

#[test]
fn an_endless_file_is_refused_under_a_cap() -> Result<()> {
    let shell = Shell::new()?;
    for (command, limit) in [("show", "1 MiB"), ("import", "64 MiB")] {
        shell.capped(&format!("profile {command} /dev/zero"))?.exits(1).says(limit);
    }
    Ok(())
}

#[test]
fn the_driver_reports_what_was_imported_from_it() -> Result<()> {
    let shell = Shell::new()?;
    let list = shell.lacuna("profile list")?.exits(0).stdout;
    let names: Vec<_> = list.lines().filter_map(|line| line.split(' ').next()).collect();
    assert_eq!(names, ["native", "discrete", "mobile", "hostile", "dual"]);

    import(&shell, dump("1.3")?, "--gpu 0 --out card.toml")?.exits(0);
    let mut vulkaninfo = shell.command(&executable(), "run --profile card.toml -- vulkaninfo");
    let printed = Ran::from(vulkaninfo.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY"))?;
    let printed = printed.exits(0).stdout;
    let again = import(&shell, &printed, "")?.exits(0).stdout;
    shell.write("printed.txt", printed)?;
    for width in ["-w 64", "-w 80", "-w 100", "-s -w 80"] {
        let folded = Ran::from(shell.command("fold".as_ref(), width).arg("printed.txt"))?;
        assert_eq!(import(&shell, folded.exits(0).stdout, "")?.exits(0).stdout, again, "{width}");
    }
    let from_sparse = |profile: &str| profile.split_once("[sparse]").map(|(_, it)| it.to_owned());
    assert_eq!(from_sparse(&again), from_sparse(&shell.read("card.toml")?));
    assert!(again.contains("buffer-image-granularity = \"64 KiB\""), "{again}");
    Ok(())
}

#[test]
fn a_profile_of_version_1_opens_whole() -> Result<()> {
    let (shell, saved) = (Shell::new()?, fs::read_to_string(fixture("version-1.toml"))?);
    shell.write("old.toml", &saved)?;
    let shown = shell.lacuna("profile show old.toml")?.exits(0).stdout;
    let mut lines = shown.lines();
    let lost = saved
        .lines()
        .filter(|line| !line.starts_with('#'))
        .find(|&old| !lines.any(|new| new == old));
    assert_eq!(lost, None, "{shown}");
    Ok(())
}
