// vert
#extension GL_EXT_shader_explicit_arithmetic_types : require
layout(location = 0) in float f;
layout(location = 1) in int i;
layout(location = 0) out uvec4 o;
void main() { o = uvec4(uint(f), int(f), int(int8_t(i)), floatBitsToUint(float(i))); }
=====
; attributes: {0, 1}
; outputs: location0x location0y location0z location0w
function entry() -> I32, I32, I32, I32, Bool {
  v0: Bool = Const 0
  v1: I32 = Import Pure "input.location0x"
  v2: F32 = Convert Bits v1
  v3: I32 = Convert Unsigned v2
  v4: I32 = Convert Signed v2
  v5: I32 = Import Pure "input.location1x"
  v6: I8 = Convert Signed v5
  v7: I32 = Convert Signed v6
  v8: F32 = Convert Signed v5
  v9: I32 = Convert Bits v8
  Return v3 v4 v7 v9 v0
}
