#version 450

layout(binding = 0) uniform sampler2DShadow image;
layout(push_constant) uniform Layer { vec2 turn; vec2 shift; };
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;

void main() {
    vec3 at = vec3(mat2(turn, -turn.y, turn.x) * uv * 0.5 + shift, 0.4);
    float light = textureOffset(image, at, ivec2(-1, -1)) + textureOffset(image, at, ivec2(1, -1))
        + textureOffset(image, at, ivec2(-1, 1)) + textureOffset(image, at, ivec2(1, 1));
    color = vec4(vec3(light * 0.25), 0.5);
}
