// vert 0=1073741824
// The polynomials fold for a constant, which is 2.0 here.
layout(constant_id = 0) const float X = 0.0;
layout(location = 0) out vec4 o;
void main() { o = vec4(sin(X), exp(X), log2(X), atan(X)); }
=====
; outputs: location0x location0y location0z location0w
function entry() -> I32, I32, I32, I32, Bool {
  v0: Bool = Const 0
  v1: I32 = Const 0x3f68c7b7
  v2: I32 = Const 0x3f800000
  v3: I32 = Const 0x3f8db70d
  v4: I32 = Const 0x40ec7326
  Return v1 v4 v2 v3 v0
}
