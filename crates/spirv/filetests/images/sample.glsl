// frag
layout(set = 1, binding = 0) uniform sampler2D image;
layout(location = 0) flat in vec3 at;
layout(location = 0) out float o;
void main() { o = textureProj(image, at, 2.0).g; }
=====
; outputs: location0x
; set1.binding0: View
function entry() -> I32, Bool {
  v0: I32 = Const 0
  v1: Bool = Const 1
  v2: F32 = Const 2.0
  v3: I32 = Import Pure "input.HelperInvocation0"
  v4: Bool = Eq v3 v0
  v5: Bool = Xor v4 v1
  v6: I64 = Import Pure "address.set1"
  v7: I64 = Import Pure "handle.View" v6 v0 v1
  v8: I64 = Import Pure "handle.Sampler" v6 v0 v1
  v9: I32 = Import Pure "input.location0x"
  v10: F32 = Convert Bits v9
  v11: I32 = Import Pure "input.location0y"
  v12: F32 = Convert Bits v11
  v13: I32 = Import Pure "input.location0z"
  v14: F32 = Convert Bits v13
  v15: F32 = FDiv v10 v14
  v16: F32 = FDiv v12 v14
  v17: Bool = Xor v5 v1
  v18: I32, v19: I32, v20: I32, v21: I32, v22: I32 = Import Writes "image.sample.plane.bias.coordinates2.lod1" v7 v8 v17 v15 v16 v2
  Return v19 v5
}
