#version 450

layout(constant_id = 0) const float SHININESS = 24.0;
struct Light { vec4 position; vec4 color; };
layout(binding = 0) uniform sampler2D albedo_map;
layout(binding = 1) uniform sampler2D normal_map;
layout(binding = 2) uniform Lights { Light lights[8]; };
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;

void main() {
    vec3 albedo = texture(albedo_map, uv * 2.0).rgb;
    vec3 normal = normalize(vec3(texture(normal_map, uv * 3.0).xy - 0.5, 1.0));
    vec3 position = vec3(uv, 0.0);
    vec3 to_eye = normalize(vec3(0.5, 0.5, 2.0) - position);
    vec3 sum = albedo * 0.03;
    for (int i = 0; i < 8; i++) {
        vec3 to_light = lights[i].position.xyz - position;
        float falloff = 1.0 / (1.0 + 12.0 * dot(to_light, to_light));
        to_light = normalize(to_light);
        float diffuse = max(dot(normal, to_light), 0.0);
        float specular = pow(max(dot(normal, normalize(to_light + to_eye)), 0.0), SHININESS);
        sum += (albedo * diffuse + 0.3 * specular) * lights[i].color.rgb * falloff;
    }
    color = vec4(pow(sum / (1.0 + sum), vec3(1.0 / 2.2)), 1.0);
}
