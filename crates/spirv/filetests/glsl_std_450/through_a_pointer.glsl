// vert
layout(location = 0) in float a;
layout(location = 0) out float fraction;
layout(location = 1) out float whole;
void main() { fraction = modf(a, whole); }
=====
; attributes: {0}
; outputs: location0x location1x
function entry() -> I32, I32, Bool {
  v0: Bool = Const 0
  v1: F32 = Const 0.0
  v2: I32 = Const 0x80000000
  v3: I32 = Import Pure "input.location0x"
  v4: F32 = Convert Bits v3
  v5: F32 = Trunc v4
  v6: Bool = FEq v4 v5
  v7: F32 = FSub v4 v5
  v8: F32 = Select v6 v1 v7
  v9: F32 = FAbs v8
  v10: I32 = Convert Bits v9
  v11: I32 = And v3 v2
  v12: I32 = Xor v10 v11
  v13: I32 = Convert Bits v5
  Return v12 v13 v0
}
