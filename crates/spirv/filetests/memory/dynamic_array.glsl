// vert
// The index is kept within the binding, and offsets count from the set's own first.
layout(set = 2, binding = 3) uniform U { float f; } all[4];
layout(location = 0) out float o;
void main() { o = all[gl_InstanceIndex].f; }
=====
; outputs: location0x
; set2.binding3: Buffer, array
function entry() -> I32, Bool {
  v0: Bool = Const 0
  v1: I32 = Const 0
  v2: Bool = Const 1
  v3: I32 = Const 3
  v4: I32 = Import Pure "input.InstanceIndex0"
  v5: I32 = MinU v4 v3
  v6: I64, v7: I32 = Import Pure "buffer.set2.at192.dynamic3" v5
  v8: F32 = Import Writes "load.Invariant.set2.binding3.array" v6 v1 v7 v2
  v9: I32 = Convert Bits v8
  Return v9 v0
}
