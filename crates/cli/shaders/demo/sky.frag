#version 450
#extension GL_GOOGLE_include_directive : require
#include "frame.glsl"
#include "light.glsl"

layout(location = 0) in vec3 direction;
layout(location = 0) out vec4 color;

float cloud(vec2 point) {
    return dot(texture(noise, point).rg, vec2(0.7, 0.3));
}

void main() {
    vec3 ray = normalize(direction);
    vec2 point = ray.xz / (max(ray.y, 0.0) + 0.07) * 0.085 + frame.eye.xz / 60000.0;
    float thickness = cloud(point);
    // A cloud is lit where it thins out towards the sun.
    float lit = clamp(0.5 + (thickness - cloud(point + frame.sun.xz * 0.012)) * 6.0, 0.0, 1.0);
    vec3 shade = haze(ray) * mix(vec3(0.42, 0.44, 0.62), vec3(1.55, 1.35, 1.2), lit);
    float cover = smoothstep(0.46, 0.66, thickness) * smoothstep(0.01, 0.1, ray.y);
    color = develop(mix(clear_sky(ray), shade, cover * 0.9));
}
