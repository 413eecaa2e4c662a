#version 450
#extension GL_GOOGLE_include_directive : require
#include "frame.glsl"
#include "heights.glsl"

layout(location = 0) out vec3 position;

const float NEAREST = 600.0, FARTHEST = 15000.0, HORIZON = 150000.0;

float height(vec2 point) {
    vec2 cell = height_cell(point);
    int at = height_index(cell);
    vec2 weight = fract(cell);
    return mix(mix(heights[at], heights[at + 1], weight.x),
               mix(heights[at + HEIGHTS_SIDE], heights[at + HEIGHTS_SIDE + 1], weight.x), weight.y);
}

void main() {
    // Rows are spaced in proportion to their distance. The first and last run on out of sight.
    int row = gl_VertexIndex / FAN_COLUMNS;
    float across = float(gl_VertexIndex % FAN_COLUMNS) / float(FAN_COLUMNS - 1) * 2.0 - 1.0;
    float away = NEAREST * pow(FARTHEST / NEAREST, float(row) / float(FAN_ROWS - 1));
    float depth = row == 0 ? -HORIZON / 100.0 : row == FAN_ROWS - 1 ? HORIZON : away;
    vec2 point = frame.eye.xz + normalize(frame.forward.xz) * depth
        + frame.right.xz * across * (1.03 * abs(depth) + 130.0);
    position = vec3(point.x, row == 0 ? 0.0 : height(point), point.y);

    // Depth is reversed: 1 at ten metres, and 0 at infinity.
    vec3 offset = position - frame.eye;
    gl_Position = vec4(dot(offset, frame.right) / dot(frame.right, frame.right),
                       dot(offset, frame.down) / dot(frame.down, frame.down),
                       10.0, dot(offset, frame.forward));
}
