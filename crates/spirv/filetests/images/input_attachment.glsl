// frag
layout(set = 1, binding = 0, input_attachment_index = 0) uniform subpassInput previous;
layout(location = 0) out float o;
void main() { o = subpassLoad(previous).r; }
=====
; reads_attachments: true
; outputs: location0x
; set1.binding0: InputAttachment
function entry() -> I32, Bool {
  v0: I32 = Const 0
  v1: Bool = Const 1
  v2: I64 = Const 0
  v3: I32 = Const 1
  v4: I32 = Import Pure "input.HelperInvocation0"
  v5: Bool = Eq v4 v0
  v6: Bool = Xor v5 v1
  v7: I64 = Import Pure "address.set1"
  v8: I64 = Import Pure "handle.View" v7 v0 v1
  v9: I32 = Import Pure "input.FragCoord0"
  v10: F32 = Convert Bits v9
  v11: I32 = Import Pure "input.FragCoord1"
  v12: F32 = Convert Bits v11
  v13: I32 = Import Pure "input.Layer0"
  v14: I32 = Import Pure "input.ViewIndex0"
  v15: I32 = Import Pure "query.Layers" v8 v0
  v16: I32 = Sub v15 v3
  v17: I32 = Add v13 v14
  v18: I32 = MinU v17 v16
  v19: I32 = Convert Signed v10
  v20: I32 = Convert Signed v12
  v21: Bool = Xor v6 v1
  v22: I32, v23: I32, v24: I32, v25: I32, v26: I32 = Import Writes "image.fetch.plane.implicit.coordinates2.layer1" v8 v2 v21 v19 v20 v18
  Return v22 v6
}
