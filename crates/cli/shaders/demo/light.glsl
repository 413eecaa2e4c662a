// The air, and the way from radiance to pixels.

layout(binding = 0) uniform sampler2D world;
layout(binding = 1) uniform sampler2D noise;

const float RADIANCE_RANGE = 3.0;

vec3 radiance(vec4 texel) {
    return texel.rgb * texel.rgb * RADIANCE_RANGE;
}

// The colour of deep haze in a direction: cool away from the sun, golden towards it.
vec3 haze(vec3 direction) {
    float towards = dot(direction, frame.sun) * 0.5 + 0.5;
    float glow = towards * towards * towards;
    return mix(vec3(0.44, 0.48, 0.6), vec3(1.7, 0.98, 0.42), glow)
        + vec3(1.3, 0.8, 0.3) * (glow * glow * glow * glow);
}

vec3 clear_sky(vec3 direction) {
    float low = exp(-max(direction.y, 0.0) * 8.5);
    return mix(vec3(0.025, 0.12, 0.36), haze(direction), 0.06 + 0.94 * low);
}

// A filmic curve, then gamma, with a dither that hides banding in the sky.
vec4 develop(vec3 light) {
    vec3 film = light * (2.51 * light + 0.03) / (light * (2.43 * light + 0.59) + 0.14);
    float dither = fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403))) - 0.5;
    return vec4(sqrt(max(film, 0.0)) + dither / 255.0, 1.0);
}
