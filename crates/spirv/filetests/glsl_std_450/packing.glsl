// vert
layout(location = 0) in vec2 a;
layout(location = 0) out uvec2 o;
void main() { o = uvec2(packHalf2x16(a), packUnorm2x16(a)); }
=====
; attributes: {0}
; outputs: location0x location0y
function entry() -> I32, I32, Bool {
  v0: Bool = Const 0
  v1: F32 = Const 0.0
  v2: I32 = Const 16
  v3: F32 = Const 1.0
  v4: F32 = Const 65535.0
  v5: I32 = Import Pure "input.location0x"
  v6: F32 = Convert Bits v5
  v7: I32 = Import Pure "input.location0y"
  v8: F32 = Convert Bits v7
  v9: F16 = Convert Unsigned v6
  v10: F16 = Convert Unsigned v8
  v11: I16 = Convert Bits v9
  v12: I32 = Convert Unsigned v11
  v13: I16 = Convert Bits v10
  v14: I32 = Convert Unsigned v13
  v15: I32 = Shl v14 v2
  v16: I32 = Or v12 v15
  v17: F32 = FMax v6 v1
  v18: F32 = FMin v17 v3
  v19: F32 = FMul v18 v4
  v20: F32 = RoundEven v19
  v21: I32 = Convert Signed v20
  v22: I16 = Convert Unsigned v21
  v23: F32 = FMax v8 v1
  v24: F32 = FMin v23 v3
  v25: F32 = FMul v24 v4
  v26: F32 = RoundEven v25
  v27: I32 = Convert Signed v26
  v28: I16 = Convert Unsigned v27
  v29: I32 = Convert Unsigned v22
  v30: I32 = Convert Unsigned v28
  v31: I32 = Shl v30 v2
  v32: I32 = Or v29 v31
  Return v16 v32 v0
}
