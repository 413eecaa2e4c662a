#version 450

layout(push_constant) uniform Object { mat4 transform; };
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 attribute_in;
layout(location = 0) out vec3 attribute_out;

void main() {
    attribute_out = attribute_in;
    gl_Position = transform * vec4(position, 1.0);
}
