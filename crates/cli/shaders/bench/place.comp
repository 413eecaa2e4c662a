#version 450

layout(local_size_x = 64) in;
layout(binding = 0) writeonly buffer Objects { vec4 centre_and_radius[]; };

// The first is the ground. The rest are balls on a grid of 16 x 16.
void main() {
    uint index = gl_GlobalInvocationID.x;
    vec2 cell = vec2(index % 16u, index / 16u) - 7.5;
    float radius = 0.3 + 0.03 * float(index * 7u % 5u);
    centre_and_radius[index] = index == 0u ? vec4(0, 0, 0, 14) : vec4(cell.x, radius, cell.y, radius);
}
