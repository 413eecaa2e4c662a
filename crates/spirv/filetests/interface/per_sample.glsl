// frag
layout(location = 0) sample in float a;
void main() { gl_FragDepth = a; }
=====
; per_sample: true
; outputs: FragDepth0
function entry() -> I32, Bool {
  v0: I32 = Const 0
  v1: Bool = Const 1
  v2: I32 = Import Pure "input.HelperInvocation0"
  v3: Bool = Eq v2 v0
  v4: Bool = Xor v3 v1
  v5: I32 = Import Pure "input.location0x.Perspective"
  Return v5 v4
}
