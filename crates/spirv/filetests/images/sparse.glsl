// vert
#extension GL_ARB_sparse_texture2 : require
layout(set = 1, binding = 0) uniform sampler2D image;
layout(location = 0) out float o;
void main() {
    vec4 texel;
    o = float(sparseTexelsResidentARB(sparseTexelFetchARB(image, ivec2(1), 0, texel)));
}
=====
; outputs: location0x
; set1.binding0: View
function entry() -> I32, Bool {
  v0: Bool = Const 0
  v1: I32 = Const 0
  v2: I32 = Const 1
  v3: F32 = Const 0.0
  v4: F32 = Const 1.0
  v5: I64 = Const 0
  v6: Bool = Const 1
  v7: I64 = Import Pure "address.set1"
  v8: I64 = Import Pure "handle.View" v7 v1 v6
  v9: I32, v10: I32, v11: I32, v12: I32, v13: I32 = Import Writes "image.fetch.plane.explicit.coordinates2.lod1.sparse" v8 v5 v6 v2 v2 v1
  v14: Bool = Eq v13 v1
  v15: F32 = Select v14 v4 v3
  v16: I32 = Convert Bits v15
  Return v16 v0
}
