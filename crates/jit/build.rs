//! Hashes the source that shapes machine code.

#[path = "../cache/source_hash.rs"]
mod source_hash;

fn main() -> std::io::Result<()> {
    source_hash::export(&["src", "../ir/src"])
}
