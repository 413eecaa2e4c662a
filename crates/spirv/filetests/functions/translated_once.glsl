// vert calls
// Only the variable that the function writes is copied out.
layout(location = 0) in int a;
layout(location = 0) out int o;
int scale(int by, inout int x) { x *= by; return x + 1; }
void main() { int x = a; o = scale(3, x) + scale(5, x); }
=====
; attributes: {0}
; outputs: location0x
function f0(I32, I32, I32) -> Bool, I32, I32 {
  v0: I32 = Arg 1
  v1: I32 = Arg 2
  v2: Bool = Const 0
  v3: I32 = Const 1
  v4: I32 = Mul v1 v0
  v5: I32 = Add v4 v3
  Return v2 v4 v5
}
function entry() -> I32, Bool {
  v0: Bool = Const 0
  v1: I32 = Const 0
  v2: I32 = Const 3
  v3: I32 = Const 5
  v4: I32 = Import Pure "input.location0x"
  v5: Bool, v6: I32, v7: I32 = Invoke f0 v1 v2 v4
  v8: Bool, v9: I32, v10: I32 = Invoke f0 v1 v3 v6
  v11: I32 = Add v7 v10
  Return v11 v0
}
