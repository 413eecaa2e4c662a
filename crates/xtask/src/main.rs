//! Set-up, demo, test, benchmark and CTS commands.

fn main() {}
