#version 460
layout(vertices = 20) out;
layout(location = 0) in vec2 given[];
layout(location = 0) out vec2 points[][2];
layout(location = 2) patch out double total;

void main() {
    gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID % gl_PatchVerticesIn].gl_Position;
    points[gl_InvocationID][gl_PrimitiveID] = given[gl_InvocationID];
    barrier();
    total += points[3][1].y;
    gl_TessLevelOuter[gl_InvocationID & 3] = gl_TessLevelInner[0] = 4.0;
}
