#version 460
#extension GL_KHR_shader_subgroup_arithmetic : require
#extension GL_KHR_shader_subgroup_ballot : require
#extension GL_KHR_shader_subgroup_clustered : require
#extension GL_KHR_shader_subgroup_quad : require
#extension GL_KHR_shader_subgroup_shuffle : require
#extension GL_KHR_shader_subgroup_vote : require
layout(local_size_x = 32) in;
layout(binding = 0) buffer Data { vec2 pairs[]; };

void main() {
    uint lane = gl_SubgroupInvocationID;
    vec2 x = pairs[gl_SubgroupID * gl_SubgroupSize + lane];
    uvec4 ballot = subgroupBallot(x.x > 0.0) & gl_SubgroupLtMask;
    if (subgroupElect() || subgroupAllEqual(x)) x = subgroupExclusiveMin(x);
    x += subgroupClusteredAdd(x, 4) + subgroupShuffleXor(x, lane) + subgroupQuadSwapDiagonal(x);
    pairs[subgroupBallotBitCount(ballot) + subgroupBallotFindMSB(ballot)] = subgroupBroadcastFirst(x);
}
