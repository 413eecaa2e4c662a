// vert
layout(location = 0) in ivec3 a;
layout(location = 0) out int o;
void main() { int few[2] = int[](a.x, a.y); o = few[a.z]; }
=====
; attributes: {0}
; outputs: location0x
function entry() -> I32, Bool {
  v0: Bool = Const 0
  v1: I32 = Const 0
  v2: I32 = Const 1
  v3: I32 = Import Pure "input.location0x"
  v4: I32 = Import Pure "input.location0y"
  v5: I32 = Import Pure "input.location0z"
  v6: Bool = Eq v5 v1
  v7: Bool = Eq v5 v2
  v8: I32 = Select v6 v3 v1
  v9: I32 = Select v7 v4 v8
  Return v9 v0
}
