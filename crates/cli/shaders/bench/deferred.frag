#version 450
#extension GL_GOOGLE_include_directive : require
#include "deferred.glsl"

layout(binding = 2) readonly buffer Tiles { uint lamps_of[]; };
layout(binding = 3) uniform sampler2D albedo_map;
layout(binding = 4) uniform sampler2D normal_map;
layout(binding = 5) uniform sampler2DShadow first_shadow;
layout(binding = 6) uniform sampler2DShadow second_shadow;
layout(binding = 7) uniform sampler2DShadow third_shadow;
layout(location = 0) out vec4 radiance;

float sunlight(sampler2DShadow shadow, int index, vec3 world, vec3 normal) {
    vec3 at = (to_shadow[index] * vec4(world + normal * 0.06, 1.0)).xyz;
    return max(dot(normal, sun[index].xyz), 0.0) * texture(shadow, vec3(at.xy * 0.5 + 0.5, at.z));
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec3 world = world_at(pixel), normal = texelFetch(normal_map, pixel, 0).xyz;
    float light = 0.05 + 0.3 * (sunlight(first_shadow, 0, world, normal)
        + sunlight(second_shadow, 1, world, normal) + sunlight(third_shadow, 2, world, normal));
    uint lamps = lamps_of[uint(pixel.y / TILE) * TILES_ACROSS + uint(pixel.x / TILE)];
    for (; lamps != 0u; lamps &= lamps - 1u) {
        vec3 to_lamp = lamp(findLSB(lamps)) - world;
        float fade = max(1.0 - length(to_lamp) / LAMP_REACH, 0.0);
        light += fade * fade * max(dot(normal, normalize(to_lamp)), 0.0);
    }
    radiance = vec4(texelFetch(albedo_map, pixel, 0).rgb * light, 1.0);
}
