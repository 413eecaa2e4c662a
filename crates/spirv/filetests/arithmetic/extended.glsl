// vert
layout(location = 0) in uvec2 a;
layout(location = 0) out uvec4 o;
void main() {
    o.x = uaddCarry(a.x, a.y, o.y);
    umulExtended(a.x, a.y, o.z, o.w);
}
=====
; attributes: {0}
; outputs: location0x location0y location0z location0w
function entry() -> I32, I32, I32, I32, Bool {
  v0: Bool = Const 0
  v1: I64 = Const 32
  v2: I32 = Import Pure "input.location0x"
  v3: I32 = Import Pure "input.location0y"
  v4: I32 = Add v2 v3
  v5: Bool = LtU v4 v2
  v6: I32 = Convert Unsigned v5
  v7: I32 = Mul v2 v3
  v8: I64 = Convert Unsigned v2
  v9: I64 = Convert Unsigned v3
  v10: I64 = Mul v8 v9
  v11: I64 = ShrU v10 v1
  v12: I32 = Convert Unsigned v11
  Return v4 v6 v12 v7 v0
}
