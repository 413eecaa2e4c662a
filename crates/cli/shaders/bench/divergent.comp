#version 450

layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = 0) writeonly buffer Counts { float counts[]; };

// Escape times of the Mandelbrot set.
void main() {
    uvec2 size = gl_NumWorkGroups.xy * gl_WorkGroupSize.xy;
    vec2 c = vec2(gl_GlobalInvocationID.xy) / vec2(size) * 2.5 - vec2(2.0, 1.25);
    vec2 z = vec2(0.0);
    int count = 0;
    for (; count < 256 && dot(z, z) < 4.0; count++) {
        z = vec2(z.x * z.x - z.y * z.y, 2.0 * z.x * z.y) + c;
    }
    counts[gl_GlobalInvocationID.y * size.x + gl_GlobalInvocationID.x] = float(count);
}
