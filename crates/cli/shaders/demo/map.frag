#version 450
#extension GL_ARB_sparse_texture2 : require
#extension GL_GOOGLE_include_directive : require
#include "frame.glsl"
#include "light.glsl"

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;

// The whole texture, tinted by the finest level that the driver reports as resident.
void main() {
    vec4 texel;
    int level = 0;
    while (level < LEVELS - 1 && !sparseTexelsResidentARB(sparseTexelFetchARB(
               world, ivec2(uv * float(TEXTURE_SIZE)) >> level, level, texel))) {
        level++;
    }
    vec3 ground = develop(radiance(textureLod(world, uv, float(LEVELS - 1)))).rgb;
    vec3 tints[4] = {
        vec3(1.0, 0.95, 0.6), vec3(1.0, 0.62, 0.2), vec3(0.85, 0.3, 0.35), vec3(0.35, 0.3, 0.7),
    };
    vec3 shown = level < 4 ? mix(ground, tints[level], 0.8 - 0.15 * float(level)) : ground * 0.6;
    vec2 inside = min(uv, 1.0 - uv) / fwidth(uv);
    color = min(inside.x, inside.y) < 1.0 ? vec4(1.0, 1.0, 1.0, 0.6) : vec4(shown, 0.92);
}
