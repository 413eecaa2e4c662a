// vert
layout(location = 0) in int a;
layout(location = 0) out int o;
void main() { if (a > 3) o = a * 5; else o = 7; }
=====
; attributes: {0}
; outputs: location0x
function entry() -> I32, Bool {
  v0: Bool = Const 0
  v1: I32 = Const 3
  v2: I32 = Const 5
  v3: I32 = Const 7
  v4: I32 = Import Pure "input.location0x"
  v5: Bool = LtS v1 v4
  L0: Block {
    L1: If v5 {
      v6: I32 = Mul v4 v2
      Set var0 v6
      Break L0
    }
    Set var0 v3
    Break L0
  }
  v7: I32 = Get var0
  Return v7 v0
}
