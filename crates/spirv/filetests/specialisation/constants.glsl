// comp 0=8 1=0
// The branch that is switched off leaves no code, and a constant that is not given keeps its default.
layout(local_size_x_id = 0) in;
layout(constant_id = 1) const bool SLOW = true;
layout(constant_id = 2) const uint KEPT = 5;
layout(binding = 0) buffer B { uint word; };
shared uint words[gl_WorkGroupSize.x * 2];
void main() { if (SLOW) word = words[1]; else word = KEPT * gl_WorkGroupSize.x; }
=====
; has_side_effects: true
; workgroup_size: [8, 1, 1]
; shared: Bytes(64)
; set0.binding0: Buffer, written
function entry() -> Bool {
  v0: Bool = Const 0
  v1: I32 = Const 0
  v2: I32 = Const 40
  v3: Bool = Const 1
  v4: I64, v5: I32 = Import Pure "buffer.set0.at0" v1
  Import Writes "store.set0.binding0" v4 v1 v5 v3 v2
  Return v0
}
