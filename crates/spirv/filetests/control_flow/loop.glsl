// vert
// Each round polls, so that the shader can be stopped.
layout(location = 0) in int a;
layout(location = 0) out int o;
void main() {
    int sum = 0;
    for (int i = 0; i < a; i++) {
        if (i == 2) continue;
        if (sum > 99) break;
        sum += i;
    }
    o = sum;
}
=====
; attributes: {0}
; outputs: location0x
function entry() -> I32, Bool {
  v0: Bool = Const 0
  v1: I32 = Const 0
  v2: I32 = Const 2
  v3: I32 = Const 99
  v4: I32 = Const 1
  v5: Bool = Const 1
  L0: Block {
    Set var0 v1
    Set var1 v1
    L1: Loop {
      v6: I32 = Get var0
      v7: I32 = Get var1
      Import Writes "poll"
      L2: Block {
        v8: I32 = Import Pure "input.location0x"
        v9: Bool = LtS v7 v8
        v10: Bool = Xor v9 v5
        L3: If v10 {
          Set var2 v6
          Break L0
        }
        v11: Bool = Eq v7 v2
        L4: If v11 {
          Set var3 v6
          Break L2
        }
        v12: Bool = LtS v3 v6
        L5: If v12 {
          Set var2 v6
          Break L0
        }
        v13: I32 = Add v6 v7
        Set var3 v13
        Break L2
      }
      v14: I32 = Get var3
      v15: I32 = Add v7 v4
      Set var0 v14
      Set var1 v15
    }
  }
  v16: I32 = Get var2
  Return v16 v0
}
