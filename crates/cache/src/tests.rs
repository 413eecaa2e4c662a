use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::time::Duration;

use tempfile::TempDir;

use super::*;

const BLOCKS: u64 = 16;

fn cache() -> (TempDir, Cache) {
    let home = tempfile::tempdir().unwrap();
    let cache = Cache::new(home.path().join("a/b"), Bytes(HOST_PAGE_SIZE.0 * BLOCKS));
    (home, cache)
}

fn path_of(cache: &Cache, key: Key) -> PathBuf {
    cache.path().join(format!("{:032x}.lacuna", key.0))
}

#[test]
fn an_entry_that_is_damaged_cut_short_or_another_is_a_miss_and_can_be_put_again() {
    let ((_home, cache), key, other) = (cache(), Key::of(&1), Key::of(&2));
    assert_eq!(cache.get(key), None);
    cache.put(key, b"machine code");
    let good = fs::read(path_of(&cache, key)).unwrap();
    for at in 0..good.len() {
        let mut flipped = good.clone();
        flipped[at] ^= 4;
        for bad in [&flipped, &good[..at]] {
            fs::write(path_of(&cache, key), bad).unwrap();
            assert_eq!(cache.get(key), None, "at {at}");
        }
    }
    cache.put(key, b"machine code");
    assert_eq!(cache.get(key).unwrap(), b"machine code");
    fs::rename(path_of(&cache, key), path_of(&cache, other)).unwrap();
    assert_eq!(cache.get(other), None);
}

#[test]
fn what_was_used_longest_ago_goes_first() {
    let (_home, cache) = cache();
    for number in 0..BLOCKS {
        cache.put(Key::of(&number), b"x");
        let file = File::open(path_of(&cache, Key::of(&number))).unwrap();
        file.set_modified(SystemTime::UNIX_EPOCH + Duration::from_secs(number)).unwrap();
    }
    assert!(cache.get(Key::of(&0u64)).is_some());
    cache.put(Key::of(&BLOCKS), b"x");
    let gone = Vec::from_iter((0..=BLOCKS).filter(|number| cache.get(Key::of(number)).is_none()));
    assert_eq!(gone, [1, 2, 3, 4, 5]);
}

#[test]
fn writers_at_once_stay_within_the_limit_whatever_the_ledger_says() {
    let (_home, cache) = cache();
    let data = |number: usize| vec![number as u8; number * 37 % 9000];
    for ledger in [&b""[..], &[0; 16], &[0xff; 5]] {
        cache.put(Key::of(&0usize), &data(0));
        fs::write(cache.path().join("lacuna-ledger"), ledger).unwrap();
        std::thread::scope(|scope| {
            for thread in 0..4 {
                let cache = &cache;
                scope.spawn(move || {
                    for number in (0..100).map(|step| (step * 7 + thread) % 40usize) {
                        cache.put(Key::of(&number), &data(number));
                        assert!(cache.get(Key::of(&number)).is_none_or(|it| it == data(number)));
                    }
                });
            }
        });
        let usage = cache.usage().unwrap();
        assert!(usage.entries > 0 && usage.size <= cache.limit(), "{usage:?}");
    }
}

#[test]
fn a_writer_that_is_stuck_holds_nobody_up() {
    let ((_home, cache), key) = (cache(), Key::of(&1));
    let directory = Directory::make(cache.path()).unwrap();
    let stuck = Ledger::lock(&directory).unwrap();
    cache.put(key, b"x");
    assert_eq!(cache.get(key), None);
    drop(stuck);
    cache.put(key, b"x");
    assert!(cache.get(key).is_some());
}

#[test]
fn what_others_could_have_written_is_not_used() {
    let ((_home, cache), key) = (cache(), Key::of(&1));
    cache.put(key, b"x");
    for (path, open, closed) in
        [(path_of(&cache, key), 0o602, 0o644), (cache.path().into(), 0o770, 0o755)]
    {
        fs::set_permissions(&path, Permissions::from_mode(open)).unwrap();
        assert_eq!(cache.get(key), None);
        fs::set_permissions(&path, Permissions::from_mode(closed)).unwrap();
        assert!(cache.get(key).is_some());
    }
}

#[test]
fn clearing_spares_other_files() {
    let (_home, cache) = cache();
    cache.clear().unwrap();
    cache.put(Key::of(&1), b"x");
    let others = ["notes.txt", "abc.lacuna"].map(|name| cache.path().join(name));
    others.iter().for_each(|path| fs::write(path, "mine").unwrap());
    assert_eq!(cache.usage().unwrap(), Usage { entries: 1, size: HOST_PAGE_SIZE });
    cache.clear().unwrap();
    assert_eq!(cache.usage().unwrap(), Usage::default());
    assert!(others.iter().all(|path| path.exists()));
}

#[test]
fn the_settings_choose_the_place() {
    let place = |set: &[(&str, &str)]| {
        let variable = |name: &str| set.iter().find(|it| it.0 == name).map(|it| it.1.into());
        Choice::of(&variable).map(|choice| choice.cache().map(|cache| cache.path))
    };
    let (home, shared) = (("HOME", "/h"), ("XDG_CACHE_HOME", "/x"));
    assert_eq!(place(&[home]).unwrap(), Some("/h/.cache/lacuna".into()));
    assert_eq!(place(&[home, ("XDG_CACHE_HOME", "x")]).unwrap(), Some("/h/.cache/lacuna".into()));
    assert_eq!(place(&[home, shared, ("LACUNA_CACHE", "1")]).unwrap(), Some("/x/lacuna".into()));
    assert_eq!(place(&[shared, ("LACUNA_CACHE", "/own")]).unwrap(), Some("/own".into()));
    assert_eq!(place(&[shared, ("LACUNA_CACHE", "OFF")]).unwrap(), None);
    assert_eq!(place(&[]).unwrap(), None);
    assert!(place(&[("LACUNA_CACHE_SIZE", "lots")]).is_err());
}
