// comp
// A vector is one access. A uniform buffer is invariant, and only the other binding is written.
layout(binding = 0) uniform U { float skipped; vec2 v; };
layout(binding = 1) buffer B { vec2 items[]; };
void main() { items[items.length() - 1] = v; }
=====
; has_side_effects: true
; workgroup_size: [1, 1, 1]
; set0.binding0: Buffer
; set0.binding1: Buffer, written
function entry() -> Bool {
  v0: Bool = Const 0
  v1: I32 = Const 0
  v2: I32 = Const 1
  v3: I32 = Const 8
  v4: I32 = Const 3
  v5: Bool = Const 1
  v6: I64, v7: I32 = Import Pure "buffer.set0.at64" v1
  v8: I32 = MaxU v7 v1
  v9: I32 = ShrU v8 v4
  v10: I32 = Sub v9 v2
  v11: I64, v12: I32 = Import Pure "buffer.set0.at0" v1
  v13: F32, v14: F32 = Import Writes "load.Invariant.set0.binding0" v11 v3 v12 v5
  v15: I32 = Mul v10 v3
  Import Writes "store.set0.binding1" v6 v15 v7 v5 v13 v14
  Return v0
}
