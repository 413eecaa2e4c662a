// tese
layout(quads, fractional_odd_spacing, cw, point_mode) in;
layout(location = 1) patch in float whole;
void main() { gl_Position.x = gl_in[1].gl_Position.y * gl_TessCoord.x + whole; }
=====
; tessellation: TessellationModes { domain: Some(Quads), spacing: Some(FractionalOdd), winding: Some(Clockwise), point_mode: true, output_vertices: None }
; outputs: Position0
function entry() -> I32, Bool {
  v0: Bool = Const 0
  v1: I32 = Const 1
  v2: I32 = Import Pure "vertex_input.Position1" v1
  v3: F32 = Convert Bits v2
  v4: I32 = Import Pure "input.TessCoord0"
  v5: F32 = Convert Bits v4
  v6: I32 = Import Pure "input.patch1x"
  v7: F32 = Convert Bits v6
  v8: F32 = Fma v3 v5 v7
  v9: I32 = Convert Bits v8
  Return v9 v0
}
