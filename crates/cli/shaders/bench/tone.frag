#version 450

layout(binding = 0) uniform sampler2D radiance;
layout(binding = 1) readonly buffer Exposure { float exposure; };
layout(location = 0) out vec4 color;

void main() {
    vec3 exposed = texelFetch(radiance, ivec2(gl_FragCoord.xy), 0).rgb * exposure;
    color = vec4(sqrt(exposed / (1.0 + exposed)), 1.0);
}
