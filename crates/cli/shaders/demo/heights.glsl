// The height of the land or the sea, on a grid over the whole world.

layout(binding = 2) readonly buffer Heights { float heights[]; };

vec2 height_cell(vec2 point) {
    return clamp(point * float(HEIGHTS_SIDE) / float(TEXTURE_SIZE), 0.0, float(HEIGHTS_SIDE - 2));
}

int height_index(vec2 cell) {
    return int(cell.y) * HEIGHTS_SIDE + int(cell.x);
}
