#version 450

layout(binding = 0) uniform sampler2D image;
layout(push_constant) uniform Layer { vec2 turn; vec2 shift; };
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;

void main() {
    color = texture(image, mat2(turn, -turn.y, turn.x) * (uv * vec2(16.0 / 9.0, 1.0)) + shift);
}
