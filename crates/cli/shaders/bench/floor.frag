#version 450

layout(binding = 0) uniform sampler2D image;
layout(push_constant) uniform Layer { vec2 turn; vec2 shift; };
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;

// A floor that runs to the horizon.
void main() {
    color = texture(image, mat2(turn, -turn.y, turn.x) * vec2(uv.x - 0.5, 1.0) * 0.5 / (uv.y + 0.15) + shift);
}
