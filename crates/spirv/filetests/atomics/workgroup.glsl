// comp
shared uint count;
void main() { atomicAdd(count, 2); }
=====
; workgroup_size: [1, 1, 1]
; shared: Bytes(4)
function entry() -> Bool {
  v0: Bool = Const 0
  v1: I32 = Const 0
  v2: I32 = Const 2
  v3: Bool = Const 1
  v4: I64 = Import Pure "address.Workgroup"
  v5: I32 = Atomic Add Owned v4 v1 v3 v2
  Return v0
}
