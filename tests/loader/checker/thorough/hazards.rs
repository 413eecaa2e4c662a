//! Hazards between commands.

use super::super::watched::RESIDENCY;
use super::*;

fn buffer_barrier(
    gpu: &Gpu,
    rec: &Recorder<'_>,
    (buffer, size): (&Buffer, u64),
    [from, to]: [Scope; 2],
    families: [u32; 2],
) {
    let barrier = (vk::BufferMemoryBarrier2::default().buffer(buffer.raw()).size(size))
        .src_stage_mask(from.0)
        .src_access_mask(from.1)
        .dst_stage_mask(to.0)
        .dst_access_mask(to.1)
        .src_queue_family_index(families[0])
        .dst_queue_family_index(families[1]);
    depend(gpu, rec, &vk::DependencyInfo::default().buffer_memory_barriers(&[barrier]));
}

#[test]
fn a_report_gives_both_accesses_and_the_barrier() -> Result<()> {
    let words = [
        "vkCmdDispatch (command 7 of",
        "in \"frame\" > \"blur\"; invocation (8, 0, 0) of the compute shader of pipeline \"reader\", through \"Words\", at ",
        "shader.comp:4) reads bytes 32..256 of buffer \"victim\"",
        "but vkCmdFillBuffer (command 3 of",
        "barrier between them with srcStageMask TRANSFER and srcAccessMask TRANSFER_WRITE, dstStageMask COMPUTE_SHADER and dstAccessMask SHADER_READ",
        "was created by ",
    ];
    with_all("native", || {
        expect("read-after-write", &words, |gpu, version| {
            let buffer = victim(gpu, 64)?;
            let reader = Kernel::on(gpu, &buffer, READ)?;
            gpu.set_name(reader.0.raw(), c"reader")?;
            let utils = ash::ext::debug_utils::Device::new(gpu.instance().raw(), gpu.raw());
            Ok(gpu.run(|rec| {
                // SAFETY: the command buffer is recording.
                let label = |name| unsafe {
                    utils.cmd_begin_debug_utils_label(
                        rec.raw(),
                        &vk::DebugUtilsLabelEXT::default().label_name(name),
                    )
                };
                label(c"frame");
                rec.fill_buffer(&buffer, 32, 224, 1);
                label(c"blur");
                if version == Version::Correct {
                    barrier(gpu, rec, TRANSFER_WRITE, COMPUTE_READ);
                }
                reader.run(rec, 1);
                // SAFETY: as above.
                (0..2).for_each(|_| unsafe { utils.cmd_end_debug_utils_label(rec.raw()) });
            })?)
        })
    })
}

#[test]
fn each_mask_of_a_barrier_counts() -> Result<()> {
    let wrong = [
        [(Stage::TRANSFER, Access::NONE), COMPUTE_READ],
        [COMPUTE_WRITE, COMPUTE_READ],
        [TRANSFER_WRITE, (Stage::COMPUTE_SHADER, Access::UNIFORM_READ)],
        [TRANSFER_WRITE, (Stage::FRAGMENT_SHADER, Access::SHADER_READ)],
        [(Stage::BOTTOM_OF_PIPE, Access::NONE), (Stage::TOP_OF_PIPE, Access::NONE)],
    ];
    with_all("native", || {
        wrong.into_iter().try_for_each(|wrong| {
            expect("read-after-write", &["vkCmdFillBuffer"], |gpu, version| {
                let buffer = victim(gpu, 64)?;
                let reader = Kernel::on(gpu, &buffer, READ)?;
                let [from, to] = version.pick([TRANSFER_WRITE, COMPUTE_READ], wrong);
                Ok(gpu.run(|rec| {
                    rec.fill_buffer(&buffer, 0, 256, 1);
                    barrier(gpu, rec, from, to);
                    reader.run(rec, 1);
                })?)
            })
        })
    })
}

#[test]
fn barriers_chain_only_where_their_stages_meet() -> Result<()> {
    with_all("native", || {
        expect("read-after-write", &["vkCmdFillBuffer"], |gpu, version| {
            let buffer = victim(gpu, 64)?;
            let reader = Kernel::on(gpu, &buffer, READ)?;
            Ok(gpu.run(|rec| {
                rec.fill_buffer(&buffer, 0, 256, 1);
                let families = [vk::QUEUE_FAMILY_IGNORED; 2];
                buffer_barrier(
                    gpu,
                    rec,
                    (&buffer, 256),
                    [TRANSFER_WRITE, (Stage::FRAGMENT_SHADER, Access::NONE)],
                    families,
                );
                let link = version.pick(Stage::FRAGMENT_SHADER, Stage::VERTEX_SHADER);
                barrier(gpu, rec, (link, Access::NONE), COMPUTE_READ);
                reader.run(rec, 1);
            })?)
        })
    })
}

#[test]
fn a_buffer_barrier_covers_only_its_range() -> Result<()> {
    with_all("native", || {
        expect("read-after-write", &["invocation (63, 0, 0)", "bytes 252..256"], |gpu, version| {
            let buffer = victim(gpu, 64)?;
            let reader = Kernel::on(gpu, &buffer, READ)?;
            Ok(gpu.run(|rec| {
                rec.fill_buffer(&buffer, 0, 256, 1);
                let range = (&buffer, version.pick(256, 252));
                buffer_barrier(
                    gpu,
                    rec,
                    range,
                    [TRANSFER_WRITE, COMPUTE_READ],
                    [vk::QUEUE_FAMILY_IGNORED; 2],
                );
                reader.run(rec, 1);
            })?)
        })
    })
}

#[test]
fn commands_that_touch_different_bytes_need_no_barrier() -> Result<()> {
    with_all("native", || {
        expect("write-after-write", &["writes bytes 0..4", "but vkCmdDispatch"], |gpu, version| {
            let buffer = victim(gpu, 128)?;
            let even = Kernel::on(gpu, &buffer, "words[2 * i] = i")?;
            let other =
                Kernel::on(gpu, &buffer, version.pick("words[2 * i + 1] = i", "words[i] = i"))?;
            Ok(gpu.run(|rec| [&even, &other].iter().for_each(|kernel| kernel.run(rec, 1)))?)
        })
    })
}

#[test]
fn a_write_must_wait_for_a_read_to_end() -> Result<()> {
    with_all("native", || {
        expect(
            "write-after-read",
            &[
                "vkCmdFillBuffer",
                "may still be reading",
                "srcStageMask COMPUTE_SHADER, dstStageMask TRANSFER",
            ],
            |gpu, version| {
                let buffer = victim(gpu, 64)?;
                let reader = Kernel::on(gpu, &buffer, READ)?;
                Ok(gpu.run(|rec| {
                    reader.run(rec, 1);
                    let first = version.pick(Stage::COMPUTE_SHADER, Stage::TRANSFER);
                    barrier(gpu, rec, (first, Access::NONE), (Stage::TRANSFER, Access::NONE));
                    rec.fill_buffer(&buffer, 0, 256, 1);
                })?)
            },
        )
    })
}

#[test]
fn bytes_are_followed_through_addresses_and_sparse_aliases() -> Result<()> {
    with_all("native", || {
        expect(
            "read-after-write",
            &["bytes 65536..65792 of buffer", "vkCmdFillBuffer"],
            |gpu, version| {
                let [written, read] = [(); 2].map(|()| {
                    gpu.victim(2 * PAGE_SIZE, RESIDENCY | vk::BufferCreateFlags::SPARSE_ALIASED)
                });
                let (written, read) = (written?, read?);
                let memory = gpu.pages(written.requirements(), 1)?;
                gpu.bind_sparse(SparseBinds::new().page(&written, 0, memory.at(0)).page(
                    &read,
                    1,
                    memory.at(0),
                ))?;
                let pointer = gpu.buffer_with(&[read.address() + PAGE_SIZE])?;
                let source = format!(
                "#extension GL_EXT_buffer_reference : require
                layout(local_size_x = 64) in; layout(buffer_reference) buffer Words {{ uint all[]; }};
                layout(binding = 0) buffer Pointer {{ Words data; }};
                #define words data.all
                void main() {{ uint i = gl_LocalInvocationIndex; {READ}; }}"
            );
                let reader = Kernel::new(gpu, &source, &[Binding::Storage(&pointer)])?;
                Ok(gpu.run(|rec| {
                    rec.fill_buffer(&written, 0, PAGE_SIZE, 1);
                    barrier(gpu, rec, TRANSFER_WRITE, version.pick(COMPUTE_READ, NOTHING));
                    reader.run(rec, 1);
                })?)
            },
        )
    })
}

#[test]
fn an_event_covers_only_what_comes_before_it_is_set() -> Result<()> {
    with_all("native", || {
        expect("read-after-write", &["vkCmdCopyBuffer", "vkCmdFillBuffer"], |gpu, version| {
            let (buffer, copy, event) = (victim(gpu, 64)?, gpu.zeroed(64)?, gpu.event()?);
            Ok(gpu.run(|rec| {
                let (fill, set) =
                    (|| rec.fill_buffer(&buffer, 0, 256, 1), || rec.set_event(&event));
                version
                    .pick::<[&dyn Fn(); 2]>([&fill, &set], [&set, &fill])
                    .iter()
                    .for_each(|step| step());
                rec.wait_event(&event, vk::PipelineStageFlags::ALL_COMMANDS);
                rec.copy_buffer(&buffer, 0, &copy, 0, 256);
            })?)
        })
    })
}

#[test]
fn indirect_parameters_have_a_stage_of_their_own() -> Result<()> {
    with_all("native", || {
        expect(
            "read-after-write",
            &[
                "vkCmdDispatchIndirect",
                "dstStageMask DRAW_INDIRECT and dstAccessMask INDIRECT_COMMAND_READ",
            ],
            |gpu, version| {
                let (buffer, other) = (victim(gpu, 64)?, gpu.zeroed(64)?);
                let (writer, idle) =
                    (Kernel::on(gpu, &buffer, "words[i] = 1")?, Kernel::on(gpu, &other, READ)?);
                Ok(gpu.run(|rec| {
                    writer.run(rec, 1);
                    barrier(
                        gpu,
                        rec,
                        COMPUTE_WRITE,
                        version.pick(
                            (Stage::DRAW_INDIRECT, Access::INDIRECT_COMMAND_READ),
                            COMPUTE_READ,
                        ),
                    );
                    rec.bind(&idle.0, &idle.1);
                    rec.dispatch_indirect(&buffer, 0);
                })?)
            },
        )
    })
}

/// Two queues of different families.
fn two_queues(gpu: &Gpu) -> [Queue<'_>; 2] {
    let first = gpu.queues().next().unwrap();
    let second = gpu.queues().find(|queue| queue.family() != first.family()).unwrap();
    [first, second]
}

/// Runs `record` after a wait for `semaphore` at `stage`, and with no barrier before it.
fn run_after(
    gpu: &Gpu,
    queue: &Queue<'_>,
    (semaphore, stage): (&Semaphore, Stage),
    record: impl FnOnce(&Recorder<'_>),
) -> Result<()> {
    let commands = queue.record_bare(record)?;
    let waits = [vk::SemaphoreSubmitInfo::default().semaphore(semaphore.raw()).stage_mask(stage)];
    let buffers = [vk::CommandBufferSubmitInfo::default().command_buffer(commands.raw())];
    let info =
        vk::SubmitInfo2::default().wait_semaphore_infos(&waits).command_buffer_infos(&buffers);
    // SAFETY: the queue is locked, and is waited for before anything is dropped.
    unsafe { gpu.raw().queue_submit2(*queue.lock(), &[info], vk::Fence::null()) }?;
    Ok(gpu.queues().try_for_each(|queue| queue.wait_idle())?)
}

#[test]
fn a_semaphore_holds_back_only_its_wait_stages() -> Result<()> {
    with_all("discrete", || {
        expect(
            "read-after-write",
            &["wait for a semaphore", "at the stage TRANSFER"],
            |gpu, version| {
                let ([first, second], done) = (two_queues(gpu), gpu.semaphore()?);
                let (buffer, copy) = (victim(gpu, 64)?, gpu.zeroed(64)?);
                let fill = second.record_bare(|rec| rec.fill_buffer(&buffer, 0, 256, 1))?;
                second.submit(&fill, Ordering { signal: &[(&done, 0)], ..Default::default() })?;
                let stage = version.pick(Stage::TRANSFER, Stage::COMPUTE_SHADER);
                run_after(gpu, &first, (&done, stage), |rec| {
                    rec.copy_buffer(&buffer, 0, &copy, 0, 256)
                })
            },
        )
    })
}

#[test]
fn a_new_buffer_has_no_owner_in_memory_that_another_family_has_used() -> Result<()> {
    with_all("discrete", || {
        let gpu = Watched::from(Device::with_every_queue)?;
        let ([first, second], copy) = (two_queues(&gpu), gpu.zeroed(64)?);
        let (old, new) = (
            gpu.unbound_buffer(&transfer_buffer_info(256))?,
            gpu.unbound_buffer(&transfer_buffer_info(256))?,
        );
        let memory = gpu.pool(old.requirements(), Memory::HOST)?;
        old.bind(memory.at(0))?;
        second.run(|rec| rec.fill_buffer(&old, 0, 256, 1))?;
        drop(old);
        new.bind(memory.at(0))?;
        memory.write(0, &[2_u32; 64]);
        first.run(|rec| rec.copy_buffer(&new, 0, &copy, 0, 256))?;
        assert_eq!(copy.read::<u32>(), [2; 64]);
        Ok(())
    })
}

#[test]
fn an_exclusive_buffer_must_be_released_and_acquired() -> Result<()> {
    with_all("discrete", || {
        [(true, "no barrier has acquired them"), (false, "owns them")].into_iter().try_for_each(
            |(releases, words)| {
                expect("queue-ownership", &[words], |gpu, version| {
                    let ([first, second], done, copy) =
                        (two_queues(gpu), gpu.semaphore()?, gpu.zeroed(64)?);
                    let buffer = gpu
                        .unbound_buffer(&transfer_buffer_info(256))?
                        .with_memory(Memory::DEVICE)?;
                    let hand_over = |rec: &Recorder<'_>, scopes| {
                        buffer_barrier(
                            gpu,
                            rec,
                            (&buffer, 256),
                            scopes,
                            [second.family(), first.family()],
                        )
                    };
                    let fill = second.record_bare(|rec| {
                        rec.fill_buffer(&buffer, 0, 256, 1);
                        if version.pick(true, releases) {
                            hand_over(rec, [TRANSFER_WRITE, NOTHING]);
                        }
                    })?;
                    second
                        .submit(&fill, Ordering { signal: &[(&done, 0)], ..Default::default() })?;
                    run_after(gpu, &first, (&done, Stage::ALL_COMMANDS), |rec| {
                        if version == Version::Correct {
                            hand_over(rec, [NOTHING, TRANSFER_READ]);
                        }
                        rec.copy_buffer(&buffer, 0, &copy, 0, 256);
                    })
                })
            },
        )
    })
}
