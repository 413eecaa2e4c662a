// comp
#extension GL_EXT_buffer_reference : require
layout(buffer_reference) buffer Node;
layout(buffer_reference) buffer Node { Node next; uint value; };
layout(push_constant) uniform P { Node first; };
void main() { first.next.value = 1; }
=====
; uses_addresses: true
; has_side_effects: true
; workgroup_size: [1, 1, 1]
function entry() -> Bool {
  v0: Bool = Const 0
  v1: I32 = Const 0
  v2: I32 = Const 1
  v3: I32 = Const 256
  v4: Bool = Const 1
  v5: I64 = Const 8
  v6: I64 = Import Pure "address.PushConstants"
  v7: I64 = LoadWithin Invariant v6 v1 v3
  v8: I64 = Import Writes "load.Plain.DeviceAddress" v7 v1 v1 v4
  v9: I64 = Add v8 v5
  Import Writes "store.DeviceAddress" v9 v1 v1 v4 v2
  Return v0
}
