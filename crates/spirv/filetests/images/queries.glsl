// vert
layout(set = 1, binding = 0) uniform samplerCubeArray image;
layout(location = 0) out ivec4 o;
void main() { o = ivec4(textureSize(image, 2), textureQueryLevels(image)); }
=====
; outputs: location0x location0y location0z location0w
; set1.binding0: View
function entry() -> I32, I32, I32, I32, Bool {
  v0: Bool = Const 0
  v1: I32 = Const 0
  v2: I32 = Const 2
  v3: Bool = Const 1
  v4: I32 = Const 6
  v5: I64 = Import Pure "address.set1"
  v6: I64 = Import Pure "handle.View" v5 v1 v3
  v7: I32 = Import Pure "query.Size0" v6 v2
  v8: I32 = Import Pure "query.Size1" v6 v2
  v9: I32 = Import Pure "query.Layers" v6 v1
  v10: I32 = DivU v9 v4
  v11: I32 = Import Pure "query.Levels" v6 v1
  Return v7 v8 v10 v11 v0
}
