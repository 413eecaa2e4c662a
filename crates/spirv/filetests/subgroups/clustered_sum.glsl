// vert
#extension GL_KHR_shader_subgroup_clustered : require
layout(location = 0) in uint a;
layout(location = 0) out uint o;
void main() { o = subgroupClusteredAdd(a, 4); }
=====
; attributes: {0}
; sees_subgroup: true
; outputs: location0x
function entry() -> I32, Bool {
  v0: Bool = Const 0
  v1: I32 = Const 0
  v2: Bool = Const 1
  v3: I32 = Lanes [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768]
  v4: I32 = Lanes [1, 0, 3, 2, 5, 4, 7, 6, 9, 8, 11, 10, 13, 12, 15, 14]
  v5: I32 = Lanes [2, 3, 0, 1, 6, 7, 4, 5, 10, 11, 8, 9, 14, 15, 12, 13]
  v6: I32 = Import Pure "input.location0x"
  v7: I32 = Ballot v2
  v8: I32 = And v7 v3
  v9: Bool = Eq v8 v1
  v10: Bool = Xor v9 v2
  v11: I32 = Select v10 v6 v1
  v12: I32 = Shuffle v11 v4
  v13: I32 = Add v11 v12
  v14: I32 = Shuffle v13 v5
  v15: I32 = Add v13 v14
  Return v15 v0
}
