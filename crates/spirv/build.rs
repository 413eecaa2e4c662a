//! Hashes the source that shapes a translation.

#[path = "../cache/source_hash.rs"]
mod source_hash;

fn main() -> std::io::Result<()> {
    source_hash::export(&["src", "../ir/src", "../texel/src", "../check/src/access.rs"])
}
