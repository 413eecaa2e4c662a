#version 460
layout(quads, fractional_odd_spacing, cw) in;
layout(location = 0) in vec2 points[][2];
layout(location = 2) patch in double total;
layout(location = 0) out vec2 point;

void main() {
    point = mix(points[0][0], points[gl_PatchVerticesIn - 1][gl_PrimitiveID], gl_TessCoord.xy);
    gl_Position = gl_in[1].gl_Position * float(total) * gl_TessLevelOuter[2];
}
