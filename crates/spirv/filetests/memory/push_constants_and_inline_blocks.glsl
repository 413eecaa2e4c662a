// vert
layout(push_constant) uniform P { float pushed[4]; };
layout(set = 3, binding = 1) uniform U { float inlined; };
layout(location = 0) out float o;
void main() { o = pushed[gl_VertexIndex] + inlined; }
=====
; outputs: location0x
; set3.binding1: HostOnly
function entry() -> I32, Bool {
  v0: Bool = Const 0
  v1: I32 = Const 0
  v2: I32 = Const 4
  v3: I32 = Const 256
  v4: Bool = Const 1
  v5: I64 = Const 64
  v6: I32 = Const 64
  v7: I64 = Import Pure "address.PushConstants"
  v8: I32 = Import Pure "input.VertexIndex0"
  v9: I32 = Mul v8 v2
  v10: F32 = LoadWithin Invariant v7 v9 v3
  v11: I64 = Import Pure "address.set3"
  v12: I64 = Add v11 v5
  v13: F32 = Import Writes "load.Invariant.Inline" v12 v1 v6 v4
  v14: F32 = FAdd v10 v13
  v15: I32 = Convert Bits v14
  Return v15 v0
}
