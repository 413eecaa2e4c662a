#version 450
#extension GL_ARB_sparse_texture2 : require
#extension GL_GOOGLE_include_directive : require
#include "frame.glsl"
#include "heights.glsl"
#include "light.glsl"

layout(location = 0) centroid in vec3 position;
layout(location = 0) out vec4 color;

// Samples the finest level from `lod` up that is resident. The coarsest always is.
vec4 streamed(vec2 point, float lod) {
    vec2 uv = point / float(TEXTURE_SIZE);
    vec4 texel;
    while (!sparseTexelsResidentARB(sparseTextureLodARB(world, uv, lod, texel))
           && lod < float(LEVELS - 1)) {
        lod = floor(lod) + 1.0;
    }
    return texel;
}

// Haze lies thickest near the sea, and scatters blue soonest.
vec3 through_haze(vec3 light, vec3 ray, float range, float height) {
    float density = 0.3 + exp(-height / 260.0) * 0.7;
    float depth = range / 15000.0;
    return mix(haze(ray), light, exp(-density * depth * (0.2 + depth) * vec3(0.62, 0.85, 1.3)));
}

// What the water mirrors: the land, if a march over the heights meets it, or else the sky.
vec3 mirrored(vec3 ray) {
    float before = 0.0, clearance = 0.0;
    for (float range = 40.0; range * ray.y < 1400.0 && range < 8000.0;
         range += 0.8 * clearance + 0.02 * range + 30.0) {
        vec3 point = position + ray * range;
        float above = point.y - heights[height_index(height_cell(point.xz))];
        if (above < 0.0) {
            point = position + ray * mix(before, range, clearance / (clearance - above));
            return through_haze(radiance(streamed(point.xz, 4.0)), ray, range, point.y);
        }
        before = range;
        clearance = above;
    }
    return clear_sky(ray);
}

vec3 water(vec3 bed, vec3 ray, float footprint) {
    vec2 waves = textureLod(noise, position.xz / vec2(900.0, 500.0), log2(footprint)).ba - 0.5;
    vec3 normal = normalize(vec3(waves.x * 0.02, 1.0, waves.y * 0.022));
    float fresnel = 0.06 + 0.8 * pow(1.0 - clamp(-dot(ray, normal), 0.0, 1.0), 4.0);
    vec3 up = reflect(ray, normal);
    return mix(bed, mirrored(vec3(up.x, max(up.y, 0.01), up.z)), fresnel * (1.0 + 0.5 * waves.y));
}

void main() {
    vec3 offset = position - frame.eye;
    float range = length(offset);
    vec3 ray = offset / range;

    // The level follows distance, so that the host can tell which pages will be read.
    float footprint = range * frame.pixel;
    vec4 texel = streamed(position.xz, clamp(log2(footprint), 0.0, float(LEVELS - 1)));
    vec3 light = radiance(texel);
    if (texel.a > 0.0) {
        light = mix(light, water(light, ray, footprint), texel.a);
    }
    color = develop(through_haze(light, ray, range, position.y));
}
