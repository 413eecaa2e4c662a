// vert
layout(location = 0) in mat2 m;
layout(location = 2) in vec2 v;
layout(location = 0) out vec2 o;
void main() { o = transpose(m) * v; }
=====
; attributes: {0, 1, 2}
; outputs: location0x location0y
function entry() -> I32, I32, Bool {
  v0: Bool = Const 0
  v1: I32 = Import Pure "input.location0x"
  v2: F32 = Convert Bits v1
  v3: I32 = Import Pure "input.location0y"
  v4: F32 = Convert Bits v3
  v5: I32 = Import Pure "input.location1x"
  v6: F32 = Convert Bits v5
  v7: I32 = Import Pure "input.location1y"
  v8: F32 = Convert Bits v7
  v9: I32 = Import Pure "input.location2x"
  v10: F32 = Convert Bits v9
  v11: I32 = Import Pure "input.location2y"
  v12: F32 = Convert Bits v11
  v13: F32 = FMul v2 v10
  v14: F32 = Fma v4 v12 v13
  v15: F32 = FMul v6 v10
  v16: F32 = Fma v8 v12 v15
  v17: I32 = Convert Bits v14
  v18: I32 = Convert Bits v16
  Return v17 v18 v0
}
