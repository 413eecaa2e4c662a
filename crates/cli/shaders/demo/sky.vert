#version 450
#extension GL_GOOGLE_include_directive : require
#include "frame.glsl"

layout(location = 0) out vec3 direction;

void main() {
    vec2 corner = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * 4.0 - 1.0;
    direction = frame.forward + corner.x * frame.right + corner.y * frame.down;
    gl_Position = vec4(corner, 0.0, 1.0);
}
