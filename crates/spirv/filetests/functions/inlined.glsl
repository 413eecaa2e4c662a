// vert
layout(location = 0) in int a;
layout(location = 0) out int o;
int scale(int by, inout int x) { x *= by; return x + 1; }
void main() { int x = a; o = scale(3, x) + scale(5, x); }
=====
; attributes: {0}
; outputs: location0x
function entry() -> I32, Bool {
  v0: Bool = Const 0
  v1: I32 = Const 1
  v2: I32 = Const 3
  v3: I32 = Const 5
  v4: I32 = Import Pure "input.location0x"
  v5: I32 = Mul v4 v2
  v6: I32 = Add v5 v1
  v7: I32 = Mul v5 v3
  v8: I32 = Add v7 v1
  v9: I32 = Add v6 v8
  Return v9 v0
}
