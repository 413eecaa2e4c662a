// geom
layout(points, invocations = 2) in;
layout(points, max_vertices = 4) out;
layout(location = 0, stream = 1, xfb_buffer = 2, xfb_offset = 8, xfb_stride = 32) out ivec2 o;
void main() { o = ivec2(gl_InvocationID, 9); EmitStreamVertex(1); EndStreamPrimitive(1); }
=====
; geometry: GeometryModes { invocations: 2, max_vertices: 4, output: Points }
; capture_strides: [0, 0, 32, 0]
; outputs: location0x location0y
; location0x of stream 1 goes to buffer 2 at 8
; location0y of stream 1 goes to buffer 2 at 12
function entry() -> I32, I32, Bool {
  v0: Bool = Const 0
  v1: I32 = Const 9
  v2: I32 = Import Pure "input.InvocationId0"
  Import Writes "emit_vertex.stream1.location0x.location0y" v2 v1
  Import Writes "end_primitive.stream1"
  Return v2 v1 v0
}
