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
  v3: I32 = Const 128
  v4: I32 = Const 4
  v5: Bool = Const 1
  v6: I32 = Const 20
  v7: I64 = Import Pure "address.Workgroup"
  v8: I32 = Import Pure "input.LocalInvocationIndex0"
  v9: I32 = Mul v8 v4
  StoreWithin Owned v7 v9 v3 v2
  Import Writes "barrier"
  v10: I32 = LoadWithin Plain v7 v6 v3
  v11: I64, v12: I32 = Import Pure "buffer.set0.at0" v1
  Import Writes "store.set0.binding0" v11 v1 v12 v5 v10
  Return v0
}
