// vert
// A signed modulus takes the sign of its divisor, and a shift to the right keeps the sign.
layout(location = 0) in ivec2 a;
layout(location = 0) out ivec3 o;
void main() { o = ivec3(a.x % a.y, a.x >> a.y, a.x / a.y); }
=====
; attributes: {0}
; outputs: location0x location0y location0z
function entry() -> I32, I32, I32, Bool {
  v0: Bool = Const 0
  v1: I32 = Const 0
  v2: Bool = Const 1
  v3: I32 = Import Pure "input.location0x"
  v4: I32 = Import Pure "input.location0y"
  v5: I32 = RemS v3 v4
  v6: Bool = Eq v5 v1
  v7: Bool = Xor v6 v2
  v8: I32 = Xor v5 v4
  v9: Bool = LtS v8 v1
  v10: Bool = And v7 v9
  v11: I32 = Add v5 v4
  v12: I32 = Select v10 v11 v5
  v13: I32 = ShrS v3 v4
  v14: I32 = DivS v3 v4
  Return v12 v13 v14 v0
}
