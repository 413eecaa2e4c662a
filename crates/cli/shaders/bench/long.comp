#version 450

layout(local_size_x = 1024) in;
layout(binding = 0) buffer Values { float values[]; };

void main() {
    uint state = floatBitsToUint(values[gl_GlobalInvocationID.x]) | gl_GlobalInvocationID.x;
    for (uint round = 0u; round < 60000u; round++) {
        state = (state ^ state >> 15) * 747796405u + round;
    }
    values[gl_GlobalInvocationID.x] = float(state >> 16);
}
