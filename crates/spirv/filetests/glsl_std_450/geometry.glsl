// vert
layout(location = 0) in vec2 a;
layout(location = 0) out vec2 o;
void main() { o = normalize(a); }
=====
; attributes: {0}
; outputs: location0x location0y
function entry() -> I32, I32, Bool {
  v0: Bool = Const 0
  v1: F32 = Const 1.0
  v2: I32 = Import Pure "input.location0x"
  v3: F32 = Convert Bits v2
  v4: I32 = Import Pure "input.location0y"
  v5: F32 = Convert Bits v4
  v6: F32 = FMul v3 v3
  v7: F32 = Fma v5 v5 v6
  v8: F32 = Sqrt v7
  v9: F32 = FDiv v1 v8
  v10: F32 = FMul v3 v9
  v11: F32 = FMul v5 v9
  v12: I32 = Convert Bits v10
  v13: I32 = Convert Bits v11
  Return v12 v13 v0
}
