// comp
layout(set = 1, binding = 0, r32ui) uniform uimage2D image;
void main() { imageAtomicOr(image, ivec2(1, 2), 8); }
=====
; has_side_effects: true
; workgroup_size: [1, 1, 1]
; set1.binding0: View, written
function entry() -> Bool {
  v0: Bool = Const 0
  v1: I32 = Const 0
  v2: I32 = Const 1
  v3: I32 = Const 8
  v4: I32 = Const 2
  v5: I64 = Const 0
  v6: Bool = Const 1
  v7: I64 = Import Pure "address.set1"
  v8: I64 = Import Pure "handle.View" v7 v1 v6
  v9: I32, v10: I32, v11: I32, v12: I32, v13: I32 = Import Writes "image.atomic_or.plane.implicit.coordinates2.data1" v8 v5 v6 v2 v4 v3
  Return v0
}
