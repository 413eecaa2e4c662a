//! Programs that use whichever driver the loader finds through other people's libraries, and check what
//! they get. `cargo xtask clients` runs them on Lacuna.

mod allocators;
mod churn;
mod extensions;
mod webgpu;

use anyhow::Result;
use clap::Parser;

/// Each prints one line about what it checked, or fails.
#[derive(Parser)]
enum Program {
    /// Build a histogram in a compute shader, through wgpu
    WgpuCompute,
    /// Draw two textured planes that cross, through wgpu
    WgpuRender,
    /// Make, check and free resources at random, with memory from gpu-allocator
    GpuAllocator,
    /// The same, with memory from the Vulkan Memory Allocator
    VkMem,
    /// Print the driver's extensions and core features as Markdown
    Extensions,
}

fn main() -> Result<()> {
    let report = match Program::parse() {
        Program::WgpuCompute => webgpu::compute(),
        Program::WgpuRender => webgpu::render(),
        Program::GpuAllocator => churn::run(allocators::GpuAllocator::new),
        Program::VkMem => churn::run(allocators::VkMem::new),
        Program::Extensions => extensions::page(),
    };
    println!("{}", report?);
    Ok(())
}
