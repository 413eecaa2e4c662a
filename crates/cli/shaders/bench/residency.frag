#version 450
#extension GL_ARB_sparse_texture2 : require

layout(binding = 0) uniform sampler2D image;
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;

void main() {
    vec4 texel = vec4(0.0);
    for (int level = 0; level < textureQueryLevels(image); level++) {
        if (sparseTexelsResidentARB(sparseTextureLodARB(image, uv * 0.49, float(level), texel))) {
            break;
        }
    }
    color = texel;
}
