// frag calls
// The caller ends too, in the lanes that the function killed.
layout(location = 0) flat in int a;
layout(location = 0) out int o;
void test(const int x) { if (x == 3) discard; }
void main() { test(a); o = 1; }
=====
; discards: true
; outputs: location0x
function f0(I32, I32) -> Bool {
  v0: I32 = Arg 1
  v1: Bool = Const 0
  v2: I32 = Const 3
  v3: Bool = Const 1
  L0: Block {
    v4: Bool = Eq v0 v2
    L1: If v4 {
      SetGlobal g0 v3
      Set var0 v3
      Break L0
    }
    Set var0 v1
    Break L0
  }
  v5: Bool = Get var0
  Return v5
}
function entry() -> I32, Bool {
  v0: I32 = Const 0
  v1: Bool = Const 1
  v2: I32 = Const 1
  v3: I32 = Import Pure "input.HelperInvocation0"
  v4: Bool = Eq v3 v0
  v5: Bool = Xor v4 v1
  SetGlobal g0 v5
  L0: Block {
    v6: I32 = Import Pure "input.location0x"
    v7: Bool = Invoke f0 v0 v6
    L1: If v7 {
      Set var0 v0
      Break L0
    }
    Set var0 v2
    Break L0
  }
  v8: I32 = Get var0
  v9: Bool = GetGlobal g0
  Return v8 v9
}
