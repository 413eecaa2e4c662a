//! The calls by which the program reached the driver.

use std::ffi::{CStr, c_void};
use std::mem::MaybeUninit;
use std::sync::Arc;

use crate::{Bytes, ForkDelay, ensure_heap_room};

/// Enough for the driver's, the loader's and the layers' frames, and then the program's.
const MAX_CAPTURED: usize = 40;
const MAX_SHOWN: usize = 6;
/// A generous guess at what reading a program's debug information takes.
const SYMBOL_ROOM: Bytes = Bytes::mib(256);

/// Return addresses, innermost first. They are given names only if a report needs them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct CallStack(Arc<[usize]>);

/// The name of the file that holds some code, and where that is loaded.
fn module_of(address: usize) -> Option<(String, usize)> {
    let mut info = MaybeUninit::<libc::Dl_info>::zeroed();
    // SAFETY: any address may be asked about, and the name lasts while its file is loaded.
    unsafe {
        let is_known = libc::dladdr(address as *const c_void, info.as_mut_ptr()) != 0;
        let info = info.assume_init();
        let path =
            (is_known && !info.dli_fname.is_null()).then(|| CStr::from_ptr(info.dli_fname))?;
        Some((path.to_string_lossy().rsplit('/').next()?.to_owned(), info.dli_fbase as usize))
    }
}

fn describe(address: usize, (module, base): (String, usize), has_room: bool) -> String {
    let (mut function, mut line) = (None, None);
    if has_room {
        backtrace::resolve(address as *mut c_void, |symbol| {
            // Functions that were inlined come first, and the one that has the frame last.
            function = symbol.name().map(|name| format!("{name:#}"));
            let file = symbol.filename().and_then(|path| path.file_name());
            line =
                file.zip(symbol.lineno()).map(|(file, line)| format!("{}:{line}", file.display()));
        });
    }
    let place = line.unwrap_or_else(|| format!("{module}+{:#x}", address - base - 1));
    function.map_or(place.clone(), |function| format!("{function} ({place})"))
}

impl CallStack {
    /// That of this thread now.
    pub fn capture() -> Self {
        let (_delay, mut addresses) = (ForkDelay::begin(), Vec::new());
        backtrace::trace(|frame| {
            addresses.push(frame.ip() as usize);
            addresses.len() < MAX_CAPTURED
        });
        Self(addresses.into())
    }

    /// The program's innermost frames. Without symbols, each is an offset for `addr2line`.
    pub fn frames(&self) -> Vec<String> {
        let (_delay, has_room) = (ForkDelay::begin(), ensure_heap_room(SYMBOL_ROOM).is_ok());
        let is_vulkan =
            |name: &str| name.starts_with("libvulkan") || name.starts_with("libVkLayer");
        let own = module_of(Self::capture as *const () as usize);
        (self.0.iter().filter_map(|&address| Some((address, module_of(address)?))))
            .skip_while(|(_, module)| is_vulkan(&module.0) || Some(module) == own.as_ref())
            .take(MAX_SHOWN)
            .map(|(address, module)| {
                describe(address, module, has_room).replace(char::is_control, " ")
            })
            .collect()
    }
}
