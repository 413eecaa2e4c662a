// frag
layout(location = 0) in float a;
layout(location = 0) out vec2 o;
void main() { o = vec2(dFdxFine(a), dFdy(a)); }
=====
; outputs: location0x location0y
function entry() -> I32, I32, Bool {
  v0: I32 = Const 0
  v1: Bool = Const 1
  v2: I32 = Lanes [1, 1, 3, 3, 5, 5, 7, 7, 9, 9, 11, 11, 13, 13, 15, 15]
  v3: I32 = Lanes [0, 0, 2, 2, 4, 4, 6, 6, 8, 8, 10, 10, 12, 12, 14, 14]
  v4: I32 = Lanes [2, 2, 2, 2, 6, 6, 6, 6, 10, 10, 10, 10, 14, 14, 14, 14]
  v5: I32 = Lanes [0, 0, 0, 0, 4, 4, 4, 4, 8, 8, 8, 8, 12, 12, 12, 12]
  v6: I32 = Import Pure "input.HelperInvocation0"
  v7: Bool = Eq v6 v0
  v8: Bool = Xor v7 v1
  v9: I32 = Import Pure "input.location0x.Perspective"
  v10: F32 = Convert Bits v9
  v11: F32 = Shuffle v10 v2
  v12: F32 = Shuffle v10 v3
  v13: F32 = FSub v11 v12
  v14: F32 = Shuffle v10 v4
  v15: F32 = Shuffle v10 v5
  v16: F32 = FSub v14 v15
  v17: I32 = Convert Bits v13
  v18: I32 = Convert Bits v16
  Return v17 v18 v8
}
