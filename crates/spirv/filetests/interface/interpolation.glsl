// frag
layout(early_fragment_tests) in;
layout(location = 0) noperspective centroid in float a;
layout(location = 1) in float b;
layout(location = 0, index = 0) out vec2 o;
layout(location = 0, index = 1) out float second;
void main() { o = vec2(a, interpolateAtOffset(b, vec2(0.25))); second = interpolateAtSample(b, 2); }
=====
; early_tests: true
; outputs: location0x location0y second_source0x
function entry() -> I32, I32, I32, Bool {
  v0: I32 = Const 0
  v1: Bool = Const 1
  v2: F32 = Const 0.25
  v3: I32 = Const 2
  v4: I32 = Import Pure "input.HelperInvocation0"
  v5: Bool = Eq v4 v0
  v6: Bool = Xor v5 v1
  v7: I32 = Import Pure "input.location0x.Linear.AtCentroid"
  v8: I32 = Import Pure "input.location1x.Perspective.AtOffset" v2 v2
  v9: I32 = Import Pure "input.location1x.Perspective.AtSample" v3
  Return v7 v8 v9 v6
}
