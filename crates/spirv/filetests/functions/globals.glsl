// vert calls
layout(location = 0) in int a;
layout(location = 0) out int o;
int total;
void add() { total += a; o = total; }
void main() { total = 1; add(); add(); }
=====
; attributes: {0}
; outputs: location0x
function f0(I32) -> Bool {
  v0: Bool = Const 0
  v1: I32 = Import Pure "input.location0x"
  v2: I32 = GetGlobal g0
  v3: I32 = Add v2 v1
  SetGlobal g0 v3
  v4: I32 = GetGlobal g0
  SetGlobal g1 v4
  Return v0
}
function entry() -> I32, Bool {
  v0: Bool = Const 0
  v1: I32 = Const 0
  v2: I32 = Const 1
  SetGlobal g0 v2
  v3: Bool = Invoke f0 v1
  v4: Bool = Invoke f0 v1
  v5: I32 = GetGlobal g1
  Return v5 v0
}
