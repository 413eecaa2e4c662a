//! The modes of line rasterisation, and stipple.

use ash::ext::line_rasterization;
use vk::{LineRasterizationModeEXT as Mode, PrimitiveTopology as Topology};

use crate::support::*;

const SIDE: u32 = 64;

#[derive(Clone, Copy)]
struct Pen {
    mode: Mode,
    width: f32,
    /// The factor and the pattern.
    stipple: Option<(u32, u16)>,
    topology: Topology,
}

const THIN: Pen =
    Pen { mode: Mode::BRESENHAM, width: 1.0, stipple: None, topology: Topology::LINE_STRIP };

fn open() -> Result<Gpu> {
    let mut features = vk::PhysicalDeviceLineRasterizationFeaturesEXT::default()
        .rectangular_lines(true)
        .bresenham_lines(true)
        .smooth_lines(true)
        .stippled_rectangular_lines(true)
        .stippled_bresenham_lines(true);
    Gpu::with(&[line_rasterization::NAME], vec![&mut features])
}

impl Pen {
    /// The pixels after drawing through `points` in opaque red.
    fn draw(self, gpu: &Gpu, points: &[[f32; 2]]) -> Result<Vec<[u8; 4]>> {
        let (factor, pattern) = self.stipple.unwrap_or_default();
        let lines = vk::PipelineRasterizationLineStateCreateInfoEXT::default()
            .line_rasterization_mode(self.mode)
            .stippled_line_enable(self.stipple.is_some())
            .line_stipple_factor(factor)
            .line_stipple_pattern(pattern);
        let mut desc = colored_as(self.topology);
        (desc.raster.line_width, desc.raster.p_next) = (self.width, (&raw const lines).cast());
        let vertices: Vec<_> = points.iter().map(|&at| Vertex::at(SIDE, at, 0.0, RED)).collect();
        let canvas = Canvas::target(gpu, RGBA8, [SIDE; 2])?;
        canvas.paint_vertices(gpu, &desc, &vertices)?;
        canvas.pixels()
    }
}

fn red_if(is_lit: bool) -> [u8; 4] {
    if is_lit { RED } else { BLANK }
}

#[test]
fn a_bresenham_line_has_one_run_in_each_column_and_omits_its_last() -> Result<()> {
    let gpu = open()?;
    let ends = [[4.5, 10.5], [49.5, 25.5]];
    for (points, columns, width) in [(ends, 4..49, 1), ([ends[1], ends[0]], 5..50, 3)] {
        let pixels = Pen { width: width as f32, ..THIN }.draw(&gpu, &points)?;
        let is_lit = |x: u32, y: u32| columns.contains(&x) && y.abs_diff(9 + x / 3) <= width / 2;
        check_2d(&pixels, SIDE, |x, y| red_if(is_lit(x, y)));
    }
    // It starts past the first pixel's centre but in its diamond, and ends likewise.
    let pixels = THIN.draw(&gpu, &[[7.5, 3.75], [7.5, 9.75]])?;
    check_2d(&pixels, SIDE, |x, y| red_if(x == 7 && (3..9).contains(&y)));
    Ok(())
}

#[test]
fn stipple_carries_on_along_a_long_strip_and_restarts_in_a_list() -> Result<()> {
    const PATTERN: u16 = 0b1011_0001_1100_1101;
    let gpu = open()?;
    let is_dash = |step: u32| PATTERN >> (step / 3 % 16) & 1 == 1;
    for (mode, start) in [(Mode::BRESENHAM, 0.5), (Mode::RECTANGULAR, 0.0)] {
        let pen = Pen { mode, stipple: Some((3, PATTERN)), ..THIN };
        // More segments than the driver gives one thread at a time.
        let strip: Vec<_> = (0..=960).map(|step| [start + step as f32 / 16.0, 2.5]).collect();
        check_2d(&pen.draw(&gpu, &strip)?, SIDE, |x, y| red_if(y == 2 && x < 60 && is_dash(x)));
        let list = [0.0, 20.0, 20.0, 60.0].map(|x| [start + x, 2.5]);
        let pixels = Pen { topology: Topology::LINE_LIST, ..pen }.draw(&gpu, &list)?;
        check_2d(&pixels, SIDE, |x, y| {
            red_if(y == 2 && x < 60 && is_dash(x.checked_sub(20).unwrap_or(x)))
        });
    }
    Ok(())
}

#[test]
fn a_smooth_line_scales_alpha_by_the_area_that_it_covers() -> Result<()> {
    lacuna_only!();
    let pen = Pen { mode: Mode::RECTANGULAR_SMOOTH, width: 3.0, ..THIN };
    let pixels = pen.draw(&open()?, &[[10.25, 20.25], [30.5, 20.25]])?;
    let overlap = |pixel: u32, low: f32, high: f32| {
        (high.min(pixel as f32 + 1.0) - low.max(pixel as f32)).max(0.0)
    };
    check_2d(&pixels, SIDE, |x, y| {
        let area = overlap(x, 10.25, 30.5) * overlap(y, 18.75, 21.75);
        Near([if area > 0.0 { 1.0 } else { 0.0 }, 0.0, 0.0, area], ONE_STEP)
    });
    Ok(())
}
