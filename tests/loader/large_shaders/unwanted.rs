//! Nothing waits for a long compile that nobody wants.

use super::*;
use crate::threads::threads_named;

/// The long compile takes several times this much processor time, and all else a small part of it.
const MOST_MILLISECONDS: f64 = 1500.0;

#[test]
fn neither_another_compile_nor_the_end_of_the_device_waits() -> Result<()> {
    lacuna_only!();
    if !in_child() {
        return rerun_in_child(&[("LACUNA_TIER", "auto")]).map(drop);
    }
    let [long, brief] =
        [(LOOPS, 700), (STRAIGHT, 1)].map(|(it, size)| (it.source)(size).assemble(size));
    let gpu = Gpu::unvalidated(&[], Vec::new())?;
    let buffer = gpu.zeroed(INVOCATIONS as usize)?;
    let bindings = gpu.bindings(&[Binding::Storage(&buffer)])?;
    let pipeline = create(&gpu, &long, &bindings)?;
    while threads_named("lacuna-jit")?.is_empty() {
        gpu.run(|rec| {
            rec.bind(&pipeline, &bindings);
            rec.dispatch([1; 3]);
        })?;
    }

    let (start, instance) = (processor_time(), gpu.instance().clone());
    drop(pipeline);
    let cache = cache_with(&gpu, &[])?;
    let wanted = gpu.cached_compute_pipeline(&brief, &[], &bindings, *cache)?;
    assert!(data_of(&gpu, *cache)?.len() > 200, "saving has compiled the routine");
    drop((wanted, cache, bindings, buffer, gpu, instance));
    assert!(processor_time() - start < MOST_MILLISECONDS);
    Ok(())
}
