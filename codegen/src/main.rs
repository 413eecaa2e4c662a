//! Generates the driver's tables and entry points from vk.xml.

fn main() {}
