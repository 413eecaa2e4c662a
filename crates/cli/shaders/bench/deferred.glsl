const int TILE = 32;
const uint TILES_ACROSS = 64u;
const int LAMPS = 32;
const float LAMP_REACH = 2.5;

layout(binding = 0) uniform Scene { mat4 from_clip; mat4 to_shadow[3]; vec4 sun[3]; };
layout(binding = 1) uniform sampler2D depth_map;

vec3 lamp(int index) {
    return vec3(float(index % 8) * 2.0 - 7.0, 1.0, float(index / 8) * 4.0 - 6.0);
}

vec3 world_at(ivec2 pixel) {
    ivec2 size = textureSize(depth_map, 0);
    float depth = texelFetch(depth_map, min(pixel, size - 1), 0).r;
    vec4 world = from_clip * vec4((vec2(pixel) + 0.5) / vec2(size) * 2.0 - 1.0, depth, 1.0);
    return world.xyz / world.w;
}
