// tesc
layout(vertices = 3) out;
layout(location = 0) in float a[];
layout(location = 0) out float o[];
layout(location = 1) patch out float whole;
void main() { o[gl_InvocationID] = a[gl_InvocationID]; barrier(); whole = o[2]; gl_TessLevelInner[0] = 4; }
=====
; has_barrier: true
; tessellation: TessellationModes { domain: None, spacing: None, winding: None, point_mode: false, output_vertices: Some(3) }
; outputs: location0x patch1x TessLevelInner0
function entry() -> I32, I32, I32, Bool {
  v0: Bool = Const 0
  v1: I32 = Const 0
  v2: I32 = Const 2
  v3: Bool = Const 1
  v4: I32 = Const 0x40800000
  v5: I32 = Import Pure "input.InvocationId0"
  v6: I32 = Import Pure "vertex_input.location0x" v5
  Import Writes "store_output.location0x" v6 v3 v5
  Import Writes "barrier"
  v7: I32 = Import Reads "load_output.location0x" v2
  Import Writes "store_output.patch1x" v7 v3
  Import Writes "store_output.TessLevelInner0" v4 v3
  Return v1 v1 v1 v0
}
