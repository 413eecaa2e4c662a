// vert
// Building, swizzling and taking apart only rename scalars.
struct Pair { vec2 first; float second[2]; };
layout(location = 0) in vec4 a;
layout(location = 0) out vec3 o;
void main() {
    Pair p = Pair(a.wz, float[](a.x, a.y));
    o = vec3(p.second[1], p.first.yx);
}
=====
; attributes: {0}
; outputs: location0x location0y location0z
function entry() -> I32, I32, I32, Bool {
  v0: Bool = Const 0
  v1: I32 = Import Pure "input.location0y"
  v2: I32 = Import Pure "input.location0z"
  v3: I32 = Import Pure "input.location0w"
  Return v1 v2 v3 v0
}
