// vert
layout(location = 0) in int a;
layout(location = 0) out ivec3 o;
void main() { o = ivec3(bitfieldExtract(a, 4, 8), bitfieldInsert(a, 3, 0, 32), bitCount(a)); }
=====
; attributes: {0}
; outputs: location0x location0y location0z
function entry() -> I32, I32, I32, Bool {
  v0: Bool = Const 0
  v1: I32 = Const 4
  v2: I32 = Const 3
  v3: I32 = Const 255
  v4: I32 = Const 128
  v5: I32 = Import Pure "input.location0x"
  v6: I32 = ShrU v5 v1
  v7: I32 = And v6 v3
  v8: I32 = Xor v7 v4
  v9: I32 = Sub v8 v4
  v10: I32 = CountOnes v5
  Return v9 v2 v10 v0
}
