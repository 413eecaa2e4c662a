//! Error handling that has never run.

use super::*;

#[test]
fn going_on_after_an_allocation_has_failed() -> Result<()> {
    expose(&[(&[("LACUNA_FAULTS", "device-oom@3")], WRONG)], |version| {
        let gpu = device()?;
        let buffer = gpu.sparse_buffer(4 * PAGE_SIZE)?;
        let mut spare = Some(gpu.pages(buffer.requirements(), 1)?);
        let (mut binds, mut pages) = (SparseBinds::new(), Vec::new());
        for page in 0..4 {
            let memory = match gpu.pages(buffer.requirements(), 1) {
                Err(_) if version == Corrected => spare.take(),
                // The buggy one takes the null handle of a failed call for memory.
                other => other.ok(),
            };
            binds.page(&buffer, page, memory.as_ref().map_or(Backing::NONE, |it| it.at(0)));
            pages.push(memory);
        }
        gpu.bind_sparse(&binds)?;
        buffer.upload(0, &words(4 * PAGE_WORDS))?;
        verify(&buffer.download(0, 4 * PAGE_WORDS)?, &words(4 * PAGE_WORDS))
    })
}

#[test]
fn taking_a_lost_device_for_one_that_has_finished() -> Result<()> {
    expose(&[(&[("LACUNA_FAULTS", "device-lost@2")], WRONG)], |version| {
        let mut results = Vec::new();
        while results.len() < 3 {
            let gpu = device()?;
            let buffer = gpu.zeroed(1)?;
            while results.len() < 3 {
                let outcome = gpu.run(|rec| rec.fill_buffer(&buffer, 0, 4, word(results.len())));
                if outcome.is_err() && version == Corrected {
                    break;
                }
                results.push(buffer.read::<u32>()[0]);
            }
        }
        verify(&results, &words(3))
    })
}
