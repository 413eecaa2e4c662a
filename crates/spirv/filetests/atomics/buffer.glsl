// comp
layout(binding = 0) buffer B { int a; uint b; };
void main() { atomicMin(a, -1); atomicCompSwap(b, 3, 4); memoryBarrierBuffer(); }
=====
; has_side_effects: true
; workgroup_size: [1, 1, 1]
; set0.binding0: Buffer, written
function entry() -> Bool {
  v0: Bool = Const 0
  v1: I32 = Const 0
  v2: I32 = Const 0xffffffff
  v3: I32 = Const 3
  v4: I32 = Const 4
  v5: Bool = Const 1
  v6: I64, v7: I32 = Import Pure "buffer.set0.at0" v1
  v8: I32 = Import Writes "atomic.MinS.Update.set0.binding0" v6 v1 v7 v5 v2
  v9: I32 = Import Writes "atomic.CompareExchange.Update.set0.binding0" v6 v4 v7 v5 v4 v3
  Fence
  Return v0
}
