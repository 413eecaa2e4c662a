#version 460
#extension GL_EXT_demote_to_helper_invocation : require
struct Pair { vec2 a; float b[2]; };
layout(location = 0) centroid in Pair pair;
layout(location = 3, component = 1) noperspective in vec3 linear;
layout(location = 4) flat in dvec2 wide;
layout(location = 0, index = 0) out vec4 color;
layout(location = 0, index = 1) out vec4 factor;

void main() {
    if (!gl_FrontFacing) demote;
    color = vec4(interpolateAtOffset(linear, gl_PointCoord), fwidth(pair.b[gl_PrimitiveID]));
    factor = vec4(interpolateAtSample(pair.a, gl_SampleID), wide) * float(helperInvocationEXT());
    gl_FragDepth = dFdxCoarse(gl_FragCoord.z) + gl_SamplePosition.x;
    gl_SampleMask[0] = gl_SampleMaskIn[0] ^ gl_Layer;
}
