//! The blocks of layered and of 3D sparse images.

use serde_json::json;

use super::*;
use crate::browser::Key;

const FORMAT: vk::Format = vk::Format::R8G8B8A8_UNORM;

/// Three layers of 4 x 4 blocks, of which layer N has N + 1 in its row N; and a volume of 4 x 2 x 4
/// blocks with one in slice 1 and two in slice 2.
fn layers_and_volume() -> Result<()> {
    let device = device()?;
    let layered = device.image(ImageDesc::d2(FORMAT, [512, 512]).layers(3).sparse())?;
    let volume = device.image(ImageDesc::d3(FORMAT, [128, 64, 64]).levels(2).sparse())?;
    device.set_name(layered.raw(), c"layered")?;
    device.set_name(volume.raw(), c"volume")?;
    let (memory, mut binds) = (allocate(&device, 16 * PAGE_SIZE)?, SparseBinds::new());
    for layer in 0..3 {
        let row = layered.level(0).layer(layer).rect([0, layer * 128], [(layer + 1) * 128, 128]);
        binds.blocks(&layered, row, memory.at(u64::from(layer) * 3 * PAGE_SIZE));
    }
    for (level, offset, extent, page) in [
        (0, [96, 0, 16], [32, 32, 16], 9),
        (0, [0, 32, 32], [64, 32, 16], 10),
        (1, [32, 0, 0], [32, 32, 32], 12),
    ] {
        let blocks = Region { offset, extent, ..volume.level(level) };
        binds.blocks(&volume, blocks, memory.at(page * PAGE_SIZE));
    }
    Ok(device.bind_sparse(&binds)?)
}

/// The cells of a card's first level that are drawn as bound, each as its column and row.
fn bound_cells(
    page: &mut Browser,
    card: usize,
    [columns, rows]: [u32; 2],
) -> Result<serde_json::Value> {
    page.run(&format!(
        "const canvas = all('canvas', all('#sparse > .card')[{card}])[0];
         return Array.from({{ length: {columns} * {rows} }}, (_, at) => [at % {columns}, Math.floor(at / {columns})])
             .filter(([x, y]) => [palette.resident, palette.fresh]
                 .includes(colourAt(canvas, (x + 0.5) / {columns}, (y + 0.5) / {rows})));"
    ))
}

#[test]
fn each_layer_and_each_slice_shows_its_own_blocks() -> Result<()> {
    if in_child() {
        return layers_and_volume();
    }
    let shell = Shell::new()?;
    let mut page = traced(&shell, "")?;
    let captions = [
        "Level 0 512 × 512 1 of 16 (6.3%)",
        "Level 0 128 × 64 × 64, in 4 slices 3 of 32 (9.4%)",
        "Level 1 64 × 32 × 32, in 2 slices 2 of 4 (50%)",
    ];
    assert_eq!(page.texts("figcaption")?, captions);
    assert_eq!(page.texts(".layer")?, ["Layer of 0 to 2"]);
    // The slices lie two by two, a cell apart.
    assert_eq!(bound_cells(&mut page, 1, [9, 5])?, json!([[8, 0], [0, 4], [1, 4]]));
    assert_eq!(bound_cells(&mut page, 0, [4, 4])?, json!([[0, 0]]));

    page.type_into(".layer input", "1")?;
    assert_eq!(bound_cells(&mut page, 0, [4, 4])?, json!([[0, 1], [1, 1]]));
    page.type_into(".layer input", "9")?;
    page.press(Key::Tab)?;
    assert_eq!(page.text(".layer .correction")?, "There is no layer 9, so this is layer 2.");
    assert_eq!(page.run("return all('.layer input')[0].value")?, "2");

    let last_layer = json!([[0, 2], [1, 2], [2, 2]]);
    page.set_theme("dark")?;
    check_narrow(&mut page)?;
    assert_eq!(bound_cells(&mut page, 0, [4, 4])?, last_layer);

    page.go_to("event=0")?;
    assert!(page.texts("#sparse-absent p")?[1].starts_with("volume was created at"));
    page.click("#sparse-absent p + p .link")?;
    assert_eq!(page.texts("#sparse h3")?, ["layered", "volume"]);
    assert_eq!(page.run("return all('.layer input')[0].value")?, "2");
    Ok(())
}
