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
  v3: Bool = Const 1
  v4: I32 = Const 253
  v5: I64 = Const 64
  v6: I32 = Const 64
  v7: I64 = Import Pure "address.PushConstants"
  v8: I32 = Import Pure "input.VertexIndex0"
  v9: I32 = Mul v8 v2
  v10: Bool = LtU v9 v4
  v11: F32 = Load Invariant v7 v9 v10
  v12: I64 = Import Pure "address.set3"
  v13: I64 = Add v12 v5
  v14: F32 = Import Writes "load.Invariant.Inline" v13 v1 v6 v3
  v15: F32 = FAdd v11 v14
  v16: I32 = Convert Bits v15
  Return v16 v0
}
