#version 450

layout(binding = 1) uniform sampler2D albedo_map;
layout(location = 0) in vec3 normal_in;
layout(location = 1) in vec2 uv;
layout(location = 0) out vec4 albedo;
layout(location = 1) out vec4 normal;

void main() {
    // Near black, tone mapping would magnify the last bit of filtering, in which drivers differ.
    albedo = 0.2 + 0.8 * texture(albedo_map, uv);
    normal = vec4(normalize(normal_in), 0.0);
}
