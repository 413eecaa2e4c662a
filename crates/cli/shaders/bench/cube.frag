#version 450

layout(binding = 0) uniform samplerCube image;
layout(push_constant) uniform Layer { vec2 turn; vec2 shift; };
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;

// A view so wide that it holds five faces.
void main() {
    color = texture(image, vec3(mat2(turn, -turn.y, turn.x) * (uv * 2.0 - 1.0), 1.0 - shift.x));
}
