// vert
#extension GL_KHR_shader_subgroup_ballot : require
layout(location = 0) in uint a;
layout(location = 0) out uvec2 o;
void main() { o = uvec2(subgroupBallotExclusiveBitCount(subgroupBallot(a == 1)), gl_SubgroupLeMask.x); }
=====
; attributes: {0}
; sees_subgroup: true
; outputs: location0x location0y
function entry() -> I32, I32, Bool {
  v0: Bool = Const 0
  v1: I32 = Const 1
  v2: I32 = Lanes [0, 1, 3, 7, 15, 31, 63, 127, 255, 511, 1023, 2047, 4095, 8191, 16383, 32767]
  v3: I32 = Lanes [1, 3, 7, 15, 31, 63, 127, 255, 511, 1023, 2047, 4095, 8191, 16383, 32767, 65535]
  v4: I32 = Import Pure "input.location0x"
  v5: Bool = Eq v4 v1
  v6: I32 = Ballot v5
  v7: I32 = And v6 v2
  v8: I32 = CountOnes v7
  Return v8 v3 v0
}
