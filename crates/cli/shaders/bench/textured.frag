#version 450

layout(binding = 0) uniform sampler2D image;
layout(location = 0) in vec3 uv_and_shade;
layout(location = 0) out vec4 color;

void main() {
    color = vec4(texture(image, uv_and_shade.xy * 0.1).rgb * (0.5 + 0.5 * uv_and_shade.z), 1.0);
}
