// frag
#extension GL_EXT_demote_to_helper_invocation : require
// A demoted lane goes on, but its store is not real.
layout(location = 0) flat in uint a;
layout(binding = 0) buffer B { uint word; };
void main() { if (a == 1) demote; word = a; }
=====
; has_side_effects: true
; discards: true
; set0.binding0: Buffer, written
function entry() -> Bool {
  v0: I32 = Const 0
  v1: Bool = Const 1
  v2: I32 = Const 1
  v3: I32 = Import Pure "input.HelperInvocation0"
  v4: Bool = Eq v3 v0
  v5: Bool = Xor v4 v1
  v6: I32 = Import Pure "input.location0x"
  v7: Bool = Eq v6 v2
  L0: Block {
    L1: If v7 {
      Set var0 v1
      Break L0
    }
    Set var0 v5
    Break L0
  }
  v8: Bool = Get var0
  v9: I64, v10: I32 = Import Pure "buffer.set0.at0" v0
  v11: Bool = Xor v8 v1
  Import Writes "store.set0.binding0" v9 v0 v10 v11 v6
  Return v8
}
