// vert
layout(location = 0) in int a;
layout(location = 0) out int o;
void main() {
    int r = 0;
    switch (a) {
    case 1: r += 10;
    case 2: r += 20; break;
    case 3: case 4: r = 30; break;
    default: r = 40;
    }
    o = r;
}
=====
; attributes: {0}
; outputs: location0x
function entry() -> I32, Bool {
  v0: Bool = Const 0
  v1: I32 = Const 0
  v2: I32 = Const 4
  v3: I32 = Const 10
  v4: I32 = Const 20
  v5: I32 = Const 30
  v6: I32 = Const 40
  v7: I32 = Const 1
  v8: I32 = Const 2
  v9: I32 = Const 3
  v10: I32 = Import Pure "input.location0x"
  L0: Block {
    v11: Bool = Eq v10 v7
    v12: Bool = Eq v10 v8
    v13: Bool = Eq v10 v9
    v14: Bool = Eq v10 v2
    v15: Bool = Or v11 v12
    L1: If v15 {
      L2: Block {
        L3: If v12 {
          Set var0 v1
          Break L2
        }
        Set var0 v3
        Break L2
      }
      v16: I32 = Get var0
      v17: I32 = Add v16 v4
      Set var1 v17
      Break L0
    }
    v18: Bool = Or v13 v14
    L4: If v18 {
      Set var1 v5
      Break L0
    }
    Set var1 v6
    Break L0
  }
  v19: I32 = Get var1
  Return v19 v0
}
