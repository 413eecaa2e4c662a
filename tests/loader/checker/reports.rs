//! What a report holds, where it goes, and leaks.

use vk::Handle;

use super::*;

#[test]
fn a_report_names_its_own_draw_and_is_given_once() -> Result<()> {
    let stderr = checked_output("native", || {
        let gpu = Watched::new()?;
        let buffer = gpu.zeroed(12)?;
        gpu.set_name(buffer.raw(), c"old name")?;
        gpu.set_name(buffer.raw(), c"two\nlines")?;
        let (canvas, mut recorded) = (Canvas::target(&gpu, RGBA8, [4; 2])?, 0);
        let desc = GraphicsDesc { stride: 16, attributes: &[(RGBA32F, 0); 2], ..colored() };
        for _ in 0..3 {
            canvas.paint(&gpu, &desc, &[], |rec| {
                gpu.set_name(rec.raw(), c"frame").unwrap();
                recorded = if recorded == 0 { rec.raw().as_raw() } else { recorded };
                rec.vertices(&buffer, 0);
                // All three are shaded together, when the pass ends.
                rec.draw(0..3);
                rec.draw(1..4);
                rec.indices(&buffer, 0, vk::IndexType::UINT32);
                rec.draw_indexed(0..3, 0);
            })?;
        }
        let words = ["vkCmdDraw (command 9 of command buffer \"frame\")", r#"buffer "two\nlines""#];
        let objects = gpu.reports.expect("out-of-range", &words).objects;
        assert_eq!(
            objects[0],
            (vk::ObjectType::BUFFER, buffer.raw().as_raw(), "two\nlines".into())
        );
        assert_eq!(objects[2], (vk::ObjectType::COMMAND_BUFFER, recorded, "frame".into()));
        Ok(())
    })?;
    assert!(stderr.is_none_or(|text| text.ends_with("folded 2 more of the kind out-of-range\n")));
    Ok(())
}

#[test]
fn a_name_goes_with_its_object() -> Result<()> {
    checked("native", || {
        let gpu = Watched::new()?;
        // The heap gives the next buffers the handles of these.
        drop([(); 16].map(|()| gpu.victim(4, Default::default())));
        let buffers = [(); 16].map(|()| gpu.unbound_buffer(&transfer_buffer_info(4)).unwrap());
        let memory = gpu.memory(buffers[0].requirements(), Memory::DEVICE)?;
        for buffer in &buffers {
            assert!(buffer.bind(memory.at(64)).is_err());
            gpu.reports
                .expect("bind-out-of-range", &[&format!("buffer {:#x}", buffer.raw().as_raw())]);
        }
        Ok(())
    })
}

#[test]
fn leaks_are_listed_when_the_device_is_destroyed() -> Result<()> {
    checked("native", || {
        let Watched { gpu, reports } = Watched::new()?;
        let (device, image) = (gpu.raw(), ImageDesc::d2(RGBA8, [4; 2]));
        // SAFETY: the descriptions are valid, and the objects are never used.
        unsafe {
            gpu.set_name(device.allocate_memory(&gpu.host_memory_info(4096)?, None)?, c"heap")?;
            gpu.set_name(device.create_buffer(&transfer_buffer_info(100), None)?, c"mesh")?;
            gpu.set_name(device.create_image(image.info(), None)?, c"icon")?;
            gpu.set_name(device.create_fence(&Default::default(), None)?, c"frame")?;
            device.create_pipeline_layout(&Default::default(), None)?;
        }
        let bindings = gpu.bindings(&[])?;
        let pipeline = gpu.compute_pipeline(&glsl::compute("void main() {}"), &[], &bindings)?;
        drop((gpu.zeroed(1), pipeline, bindings));
        drop(gpu);
        reports.expect("leak", &["vkDestroyDevice", "memory \"heap\"", "4096 bytes"]);
        reports.expect("leak", &["buffer \"mesh\"", "100 bytes"]);
        reports.expect("leak", &["image \"icon\""]);
        reports.expect("leak", &["leaves fence \"frame\" alive"]);
        reports.expect("leak", &["leaves pipeline layout 0x"]);
        Ok(())
    })
}

#[test]
fn an_injected_loss_is_described_without_the_checker() -> Result<()> {
    lacuna_only!();
    if !in_child() {
        return rerun_in_child(&[("LACUNA_FAULTS", "device-lost@1"), ("LACUNA_CHECK", "0")])
            .map(drop);
    }
    let gpu = Watched::new()?;
    assert_eq!(code(gpu.run(|_| {})), LOST);
    let (description, addresses) = gpu.fault()?;
    assert!(description.contains("LACUNA_FAULTS") && addresses.is_empty(), "{description}");
    Ok(())
}

#[test]
fn a_bad_setting_is_refused() -> Result<()> {
    lacuna_only!();
    if in_child() {
        assert!(bare_instance().is_err());
        return Ok(());
    }
    let directory = tempfile::tempdir()?;
    let missing = directory.path().join("missing/log").to_string_lossy().into_owned();
    for (check, log, cause) in
        [("yes", "", "is no group or kind of report"), ("1", &*missing, "LACUNA_CHECK_LOG")]
    {
        let output = rerun_in_child(&[("LACUNA_CHECK", check), ("LACUNA_CHECK_LOG", log)])?;
        assert!(text(&output.stderr).contains(cause), "{output:?}");
    }
    Ok(())
}
