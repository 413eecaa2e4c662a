// vert
layout(set = 1, binding = 3) uniform texture2DArray images[4];
layout(set = 1, binding = 1) uniform samplerShadow compare;
layout(location = 0) out vec4 o;
void main() { o = textureGather(sampler2DArrayShadow(images[gl_DrawID], compare), vec3(0.5), 0.25); }
=====
; outputs: location0x location0y location0z location0w
; set1.binding1: HostOnly
; set1.binding3: View, array
function entry() -> I32, I32, I32, I32, Bool {
  v0: Bool = Const 0
  v1: I32 = Const 0
  v2: I32 = Const 16
  v3: F32 = Const 0.5
  v4: F32 = Const 0.25
  v5: Bool = Const 1
  v6: I64 = Const 192
  v7: I32 = Const 49
  v8: I64 = Const 64
  v9: I32 = Import Pure "input.DrawIndex0"
  v10: I64 = Import Pure "address.set1"
  v11: I64 = Add v10 v6
  v12: I32 = Mul v9 v2
  v13: Bool = LtU v12 v7
  v14: I64 = Import Pure "handle.View" v11 v12 v13
  v15: I64 = Add v10 v8
  v16: I64 = Import Pure "handle.Sampler" v15 v1 v5
  v17: I32, v18: I32, v19: I32, v20: I32, v21: I32 = Import Writes "image.gather0.plane.implicit.coordinates2.layer1.reference1" v14 v16 v5 v3 v3 v3 v4
  Return v17 v18 v19 v20 v0
}
