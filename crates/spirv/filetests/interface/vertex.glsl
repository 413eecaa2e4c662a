// vert
// Only what is read is an attribute, and only what is written is an output. A double takes two words.
layout(location = 1, component = 2) in float used;
layout(location = 2) in vec4 unused;
layout(location = 3) in double wide;
layout(location = 0) out vec4 unwritten;
layout(location = 1) out double o;
void main() { gl_Position.w = used; o = wide; }
=====
; attributes: {1, 3}
; outputs: Position3 location1x location1y
function entry() -> I32, I32, I32, Bool {
  v0: Bool = Const 0
  v1: I64 = Const 32
  v2: I32 = Import Pure "input.location1z"
  v3: I32 = Import Pure "input.location3x"
  v4: I64 = Convert Unsigned v3
  v5: I32 = Import Pure "input.location3y"
  v6: I64 = Convert Unsigned v5
  v7: I64 = Shl v6 v1
  v8: I64 = Or v4 v7
  v9: I64 = ShrU v8 v1
  v10: I32 = Convert Unsigned v9
  v11: I32 = Convert Signed v8
  Return v2 v11 v10 v0
}
