// comp
layout(local_size_x = 32) in;
layout(binding = 0) buffer B { uint word; };
shared uint words[32];
void main() { words[gl_LocalInvocationIndex] = 1; barrier(); word = words[5]; }
=====
; has_side_effects: true
; workgroup_size: [32, 1, 1]
; shared: Bytes(128)
; has_barrier: true
; set0.binding0: Buffer, written
function entry() -> Bool {
  v0: Bool = Const 0
  v1: I32 = Const 0
  v2: I32 = Const 1
  v3: I32 = Const 4
  v4: Bool = Const 1
  v5: I32 = Const 125
  v6: I32 = Const 20
  v7: I64 = Import Pure "address.Workgroup"
  v8: I32 = Import Pure "input.LocalInvocationIndex0"
  v9: I32 = Mul v8 v3
  v10: Bool = LtU v9 v5
  Store v7 v9 v10 v2
  Import Writes "barrier"
  v11: I32 = Load Plain v7 v6 v4
  v12: I64, v13: I32 = Import Pure "buffer.set0.at0" v1
  Import Writes "store.set0.binding0" v12 v1 v13 v4 v11
  Return v0
}
