#version 450
#extension GL_GOOGLE_include_directive : require
#include "deferred.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = 2) writeonly buffer Tiles { uint lamps_of[]; };

void main() {
    uvec2 tile = gl_GlobalInvocationID.xy;
    vec3 low = vec3(1e9), high = vec3(-1e9);
    for (int i = 0; i < 25; i++) {
        vec3 world = world_at(ivec2(tile) * TILE + ivec2(i % 5, i / 5) * (TILE / 4));
        low = min(low, world);
        high = max(high, world);
    }
    uint lamps = 0u;
    for (int i = 0; i < LAMPS; i++) {
        lamps |= uint(distance(lamp(i), clamp(lamp(i), low, high)) < LAMP_REACH) << i;
    }
    lamps_of[tile.y * TILES_ACROSS + tile.x] = lamps;
}
