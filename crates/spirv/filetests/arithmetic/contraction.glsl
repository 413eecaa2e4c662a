// vert
// A product is fused into a sum unless it is precise, or both sides of a difference are products.
layout(location = 0) in vec4 a;
layout(location = 0) out float fused;
layout(location = 1) precise out float exact;
layout(location = 2) out float difference;
void main() {
    fused = a.x * a.y + a.z;
    exact = a.y * a.z + a.w;
    difference = a.x * a.w - a.z * a.z;
}
=====
; attributes: {0}
; outputs: location0x location1x location2x
function entry() -> I32, I32, I32, Bool {
  v0: Bool = Const 0
  v1: I32 = Import Pure "input.location0x"
  v2: F32 = Convert Bits v1
  v3: I32 = Import Pure "input.location0y"
  v4: F32 = Convert Bits v3
  v5: I32 = Import Pure "input.location0z"
  v6: F32 = Convert Bits v5
  v7: F32 = Fma v2 v4 v6
  v8: F32 = FMul v4 v6
  v9: I32 = Import Pure "input.location0w"
  v10: F32 = Convert Bits v9
  v11: F32 = FAdd v8 v10
  v12: F32 = FMul v2 v10
  v13: F32 = FMul v6 v6
  v14: F32 = FSub v12 v13
  v15: I32 = Convert Bits v7
  v16: I32 = Convert Bits v11
  v17: I32 = Convert Bits v14
  Return v15 v16 v17 v0
}
