#version 450
#extension GL_GOOGLE_include_directive : require
#include "frame.glsl"

layout(location = 0) out vec2 uv;

const float SIDE = 0.5, MARGIN = 0.06;

// A square in the bottom right corner, with the flight heading up it.
void main() {
    vec2 corner = vec2((0x32 >> gl_VertexIndex) & 1, (0x2c >> gl_VertexIndex) & 1);
    uv = vec2(1.0 - corner.x, corner.y);
    vec2 aspect = vec2(length(frame.down) / length(frame.right), 1.0);
    gl_Position = vec4(1.0 - (MARGIN + corner * SIDE) * aspect, 1.0, 1.0);
}
