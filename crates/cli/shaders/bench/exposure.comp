#version 450

layout(local_size_x = 16, local_size_y = 16) in;
layout(binding = 0) uniform sampler2D radiance;
layout(binding = 1) writeonly buffer Exposure { float exposure; };
shared float sums[256];

void main() {
    uint own = gl_LocalInvocationIndex;
    sums[own] = dot(textureLod(radiance, (vec2(gl_LocalInvocationID.xy) + 0.5) / 16.0, 0.0).rgb, vec3(1.0));
    for (uint reach = 128u; reach > 0u; reach /= 2u) {
        barrier();
        if (own < reach) sums[own] += sums[own + reach];
    }
    if (own == 0u) exposure = 512.0 / sums[0];
}
