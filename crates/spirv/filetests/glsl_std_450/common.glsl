// vert
layout(location = 0) in vec3 a;
layout(location = 0) out vec4 o;
void main() { o = vec4(clamp(a.x, a.y, a.z), fract(a.x), mix(a.x, a.y, a.z), pow(a.x, 5.0)); }
=====
; attributes: {0}
; outputs: location0x location0y location0z location0w
function entry() -> I32, I32, I32, I32, Bool {
  v0: Bool = Const 0
  v1: F32 = Const 1.0
  v2: I32 = Import Pure "input.location0x"
  v3: F32 = Convert Bits v2
  v4: I32 = Import Pure "input.location0y"
  v5: F32 = Convert Bits v4
  v6: I32 = Import Pure "input.location0z"
  v7: F32 = Convert Bits v6
  v8: F32 = FMax v3 v5
  v9: F32 = FMin v8 v7
  v10: F32 = Floor v3
  v11: F32 = FSub v3 v10
  v12: F32 = FNeg v7
  v13: F32 = FAdd v12 v1
  v14: F32 = FMul v3 v13
  v15: F32 = Fma v5 v7 v14
  v16: F32 = FMul v3 v3
  v17: F32 = FMul v16 v16
  v18: F32 = FMul v17 v3
  v19: I32 = Convert Bits v9
  v20: I32 = Convert Bits v11
  v21: I32 = Convert Bits v15
  v22: I32 = Convert Bits v18
  Return v19 v20 v21 v22 v0
}
