// frag
#extension GL_KHR_shader_subgroup_quad : require
layout(location = 0) flat in uint a;
layout(location = 0) out uvec2 o;
void main() { o = uvec2(subgroupQuadSwapVertical(a), gl_SubgroupSize); }
=====
; outputs: location0x location0y
function entry() -> I32, I32, Bool {
  v0: I32 = Const 0
  v1: Bool = Const 1
  v2: I32 = Lanes [2, 3, 0, 1, 6, 7, 4, 5, 10, 11, 8, 9, 14, 15, 12, 13]
  v3: I32 = Const 16
  v4: I32 = Import Pure "input.HelperInvocation0"
  v5: Bool = Eq v4 v0
  v6: Bool = Xor v5 v1
  v7: I32 = Import Pure "input.location0x"
  v8: I32 = Shuffle v7 v2
  Return v8 v3 v6
}
