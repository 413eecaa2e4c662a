// comp
layout(set = 1, binding = 0, r32ui) uniform uimageBuffer source;
layout(set = 1, binding = 1, r32ui) uniform uimageCube destination;
void main() { imageStore(destination, ivec3(1, 2, 5), imageLoad(source, 7)); }
=====
; has_side_effects: true
; workgroup_size: [1, 1, 1]
; set1.binding0: View
; set1.binding1: View, written
function entry() -> Bool {
  v0: Bool = Const 0
  v1: I32 = Const 0
  v2: I32 = Const 1
  v3: I32 = Const 2
  v4: I32 = Const 5
  v5: I32 = Const 7
  v6: I64 = Const 64
  v7: Bool = Const 1
  v8: I64 = Const 0
  v9: I64 = Import Pure "address.set1"
  v10: I64 = Add v9 v6
  v11: I64 = Import Pure "handle.View" v10 v1 v7
  v12: I64 = Import Pure "handle.View" v9 v1 v7
  v13: I32, v14: I32, v15: I32, v16: I32, v17: I32 = Import Writes "image.fetch.line.implicit.coordinates1" v12 v8 v7 v5
  v18: I32, v19: I32, v20: I32, v21: I32, v22: I32 = Import Writes "image.write.plane.implicit.coordinates2.layer1.data4" v11 v8 v7 v2 v3 v4 v13 v14 v15 v16
  Return v0
}
