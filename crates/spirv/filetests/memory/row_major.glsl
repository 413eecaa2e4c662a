// vert
layout(binding = 0, row_major) uniform U { mat2 m; };
layout(location = 0) out vec2 o;
void main() { o = m[1]; }
=====
; outputs: location0x location0y
; set0.binding0: Buffer
function entry() -> I32, I32, Bool {
  v0: Bool = Const 0
  v1: I32 = Const 0
  v2: I32 = Const 4
  v3: I32 = Const 20
  v4: Bool = Const 1
  v5: I64, v6: I32 = Import Pure "buffer.set0.at0" v1
  v7: F32 = Import Writes "load.Invariant.set0.binding0" v5 v2 v6 v4
  v8: F32 = Import Writes "load.Invariant.set0.binding0" v5 v3 v6 v4
  v9: I32 = Convert Bits v7
  v10: I32 = Convert Bits v8
  Return v9 v10 v0
}
