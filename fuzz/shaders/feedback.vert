#version 460
layout(location = 0) in mat2 turn;
layout(location = 2) in dvec3 wide;
layout(location = 0, xfb_buffer = 1, xfb_offset = 0, xfb_stride = 64) out Block { dvec3 d; ivec2 i; } block;
out float gl_ClipDistance[2];

void main() {
    block.d = wide;
    block.i = ivec2(gl_InstanceIndex - gl_BaseInstance, gl_DrawID);
    gl_Position = vec4(turn * vec2(gl_VertexIndex), 0.0, 1.0);
    gl_ClipDistance[gl_VertexIndex] = gl_PointSize = turn[1].x;
}
