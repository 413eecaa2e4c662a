#version 450

layout(push_constant) uniform View { mat4 to_clip; };
layout(binding = 0) readonly buffer Objects { vec4 centre_and_radius[]; };
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal_in;
layout(location = 0) out vec3 normal;
layout(location = 1) out vec2 uv;

void main() {
    vec4 object = centre_and_radius[gl_InstanceIndex];
    vec3 world = object.xyz + position * object.w;
    normal = normal_in;
    uv = world.xz * 0.1;
    gl_Position = to_clip * vec4(world, 1.0);
}
