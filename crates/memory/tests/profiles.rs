//! The profile file format, and the rules that a profile must keep.

use ash::vk;
use lacuna_memory::Bytes;
use lacuna_memory::profile::*;

const MOBILE: &str = BUILT_IN[2].1;

fn refusal(text: &str) -> String {
    ProfileFile::parse(text).and_then(|file| file.resolve()).unwrap_err().to_string()
}

/// A device from heaps in MiB (negative if not device-local), `(flags, heap)` and `(flags, count)`.
fn device(heaps: &[i64], types: &[(u32, u32)], queues: &[(u32, u32)]) -> ProfileFile {
    let heap = |&mib: &i64| HeapEntry {
        size: HeapSize::Fixed(Bytes::mib(mib.unsigned_abs())),
        flags: if mib > 0 { vec![HeapFlag::DeviceLocal] } else { Vec::new() },
    };
    let memory_type = |&(flags, heap): &(u32, u32)| TypeEntry {
        heap,
        flags: TypeFlag::from_vk(vk::MemoryPropertyFlags::from_raw(flags)),
        refuses: Vec::new(),
    };
    let queue = |&(flags, count): &(u32, u32)| QueueEntry {
        flags: QueueFlag::from_vk(vk::QueueFlags::from_raw(flags)),
        count,
    };
    ProfileFile {
        heaps: heaps.iter().map(heap).collect(),
        types: types.iter().map(memory_type).collect(),
        queues: queues.iter().map(queue).collect(),
        ..ProfileFile::parse(MOBILE).unwrap()
    }
}

#[test]
fn built_in_profiles_are_legal_and_survive_being_written() {
    for (name, text) in BUILT_IN {
        let file = ProfileFile::parse(text).unwrap();
        assert_eq!(file.resolve().unwrap().name, name);
        assert_eq!(ProfileFile::parse(&file.to_toml()).unwrap(), file);
    }
}

#[test]
fn real_devices_can_be_described() {
    let mut types = vec![(0, 1); 7];
    types.extend([(1, 0), (6, 1), (0xe, 1), (7, 2)]);
    let mut small_bar = device(&[6144, -48128, 246], &types, &[(0xf, 16), (4, 1)]);
    (8..11).for_each(|index| small_bar.types[index].refuses = vec![Refusal::OptimalImages]);
    let class = ResourceClass { kind: ResourceKind::DepthImage, sparse: false, transient: false };
    assert_eq!(small_bar.resolve().unwrap().types_for(class), 0xff);

    let mali = device(&[2048], &[(7, 0), (0xb, 0), (0x11, 0)], &[(7, 2), (1, 2)]);
    assert_eq!(mali.resolve().unwrap().sparse_features, []);

    let mut adreno = device(&[3686], &[(1, 0), (0xb, 0), (0xf, 0), (1, 0), (7, 0)], &[(3, 3)]);
    adreno.limits.non_coherent_atom_size = Size(Bytes(1));
    assert!(refusal(&adreno.to_toml()).contains("type 3 must come before type 1"));
    adreno.allow_misordered_types = true;
    assert_eq!(adreno.resolve().unwrap().types.len(), 5);
}

#[test]
fn what_vulkan_forbids_is_named() {
    let all = [(0xf, 1)];
    for (file, cause) in [
        (device(&[-64], &[(6, 0)], &all), "no heap is device-local"),
        (device(&[64, 0], &[(7, 0)], &all), "heap 1 has a size of zero"),
        (device(&[64; 17], &[(7, 0)], &all), "17 heaps"),
        (device(&[64], &[(7, 0); 33], &all), "33 memory types"),
        (device(&[64], &[(7, 1)], &all), "type 0 names heap 1"),
        (device(&[64], &[(3, 0)], &all), "host-visible needs host-coherent or host-cached"),
        (device(&[64], &[(5, 0)], &all), "need host-visible"),
        (device(&[64], &[(0x17, 0)], &all), "lazily-allocated must be"),
        (device(&[64], &[(6, 0)], &all), "both be device-local"),
        (device(&[64], &[(0xb, 0)], &all), "both host-visible and host-coherent"),
        (device(&[64, -64], &[(6, 1)], &all), "no memory type is device-local"),
        (
            device(&[64, -64], &[(6, 1), (0x11, 0)], &all),
            "device-local memory type accepts buffers",
        ),
        (device(&[64], &[(7, 0)], &[]), "0 queue families"),
        (device(&[64], &[(7, 0)], &[(1, 1), (2, 1)]), "graphics together with compute"),
        (device(&[64], &[(7, 0)], &[(7, 0)]), "family 0 has a count of 0"),
        (device(&[64], &[(7, 0)], &[(7, 1), (0, 1)]), "family 1 has no flags"),
    ] {
        let message = refusal(&file.to_toml());
        assert!(message.contains(cause), "{message:?} should say {cause:?}");
    }
}

#[test]
fn mistakes_in_a_file_are_named() {
    let limits = "[limits]";
    for (old, new, cause) in [
        ("version = 1", "", "no version"),
        ("version = 1", "version = 2\nnovelty = 1", "has version 2"),
        ("version = 1", "version = 1\ndevices = 0", "0 devices"),
        ("max-allocations", "max-alocations", "line 6 (`max-alocations = 4096`): unknown field"),
        ("max-allocations", r#""\u001b[2J""#, "unknown field `\u{fffd}[2J`"),
        ("allocations = 4096", "allocations = 4095", "at least 4096"),
        ("host-cached", "cached", "unknown variant `cached`"),
        ("2 GiB", "2 GB", "\"2 GB\" is not a size"),
        ("2 GiB", "99999999999 TiB", "is not a size"),
        ("2 GiB", "150%", "1% to 100%"),
        ("granularity = 4096", "granularity = -1", "negative"),
        ("granularity = 4096", "granularity = \"256 KiB\"", "from 1 B to 128 KiB"),
        (limits, "[limits]\nnon-coherent-atom-size = 48", "power of two"),
        (limits, "[limits]\nnon-coherent-atom-size = 512", "from 1 B to 256 B"),
        (limits, "[sparse]\nfeatures = [\"buffer\"]\n[limits]", "needs the feature `binding`"),
        ("\"host-coherent\"]", "\"host-coherent\"]\nrefuses = [\"buffers\"]", "accepts buffers"),
    ] {
        let message = refusal(&MOBILE.replacen(old, new, 1));
        assert!(message.contains(cause), "{message:?} should say {cause:?}");
    }
    let unknown = Profile::load("discreet".as_ref()).unwrap_err().to_string();
    assert!(unknown.ends_with("native, discrete, mobile, hostile, dual"), "{unknown}");
    assert!(Profile::load("/dev/zero".as_ref()).unwrap_err().to_string().contains("1 MiB"));
}

#[test]
fn sizes_are_exact() {
    for (text, bytes) in [("64", 64), ("256MiB", 256 << 20), (" 3.75 gib ", 15 << 28)] {
        assert_eq!(text.parse::<Size>().unwrap().0, Bytes(bytes));
    }
    for text in ["", "GiB", "1.024", "1,5 GiB", "1.2.3 MiB"] {
        assert!(text.parse::<Size>().is_err(), "{text:?}");
    }
}

#[test]
fn windows_files_decode() {
    let windows = format!("\u{feff}{}", MOBILE.replace('\n', "\r\n"));
    let utf16 = |order: fn(u16) -> [u8; 2]| windows.encode_utf16().flat_map(order).collect();
    let (little, big): (Vec<u8>, Vec<u8>) = (utf16(u16::to_le_bytes), utf16(u16::to_be_bytes));
    for bytes in [windows.as_bytes(), &little, &little[2..], &big] {
        assert_eq!(decode_text(bytes).unwrap(), MOBILE);
    }
    assert!(matches!(decode_text(b"a\nb\xe9\n"), Err(TextError::Encoding { line: 2 })));
}

#[test]
fn a_repeated_sparse_feature_counts_once() {
    use SparseFeature::{Binding, Buffer};
    let mut file = ProfileFile::parse(MOBILE).unwrap();
    file.sparse.features = Some(vec![Buffer, Buffer, Binding, Buffer]);
    assert_eq!(file.resolve().unwrap().sparse_features, [Buffer, Binding]);
}
