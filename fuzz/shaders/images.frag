#version 460
#extension GL_ARB_sparse_texture2 : require
#extension GL_ARB_sparse_texture_clamp : require
layout(binding = 0) uniform sampler2D planes[4];
layout(binding = 1) uniform textureCubeArray cubes;
layout(binding = 2) uniform samplerShadow comparing;
layout(binding = 3, r32ui) uniform uimage2DMS counters;
layout(binding = 4, rgba8) uniform image3D volume;
layout(binding = 5) uniform isamplerBuffer texels;
layout(binding = 6, input_attachment_index = 0) uniform subpassInput below;
layout(location = 0) in vec4 p;
layout(location = 0) out vec4 color;
const ivec2 OFFSETS[4] = { ivec2(0), ivec2(1), ivec2(2, 0), ivec2(-1) };

void main() {
    ivec3 at = ivec3(p);
    if (!sparseTexelsResidentARB(sparseTextureClampARB(planes[at.z], p.xy, p.w, color, p.z))) discard;
    color += textureProjGradOffset(planes[0], p.xyz, p.zw, p.wz, ivec2(1)) + subpassLoad(below);
    color += textureGatherOffsets(planes[1], p.xy, OFFSETS, 2) + textureQueryLod(planes[2], p.xy).x;
    color.x += texture(samplerCubeArrayShadow(cubes, comparing), p, 0.5) + texelFetch(texels, at.x).y;
    color.y += imageAtomicMax(counters, at.xy, imageSamples(counters), textureSize(planes[3], at.z).x);
    imageStore(volume, at, imageLoad(volume, at.zyx) * textureQueryLevels(planes[0]));
}
