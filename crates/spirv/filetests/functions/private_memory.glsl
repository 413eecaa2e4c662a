// vert calls
// The callee's array lies after the caller's: 2 x 256 bytes for each of 16 lanes.
layout(location = 0) in int a;
layout(location = 0) out int o;
int inner(const int x) { int own[64]; own[x] = 1; return own[2]; }
void main() { int own[64]; own[a] = inner(a); o = own[3]; }
=====
; attributes: {0}
; scratch: Bytes(8192)
; outputs: location0x
function f0(I32, I32) -> Bool, I32 {
  v0: I32 = Arg 0
  v1: I32 = Arg 1
  v2: Bool = Const 0
  v3: I32 = Const 256
  v4: I32 = Const 4
  v5: I32 = Const 16
  v6: I32 = Lanes [0, 4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 48, 52, 56, 60]
  v7: I32 = Const 0x1000
  v8: I32 = Const 1
  v9: I32 = Lanes [128, 132, 136, 140, 144, 148, 152, 156, 160, 164, 168, 172, 176, 180, 184, 188]
  v10: I64 = Convert Unsigned v0
  v11: I64 = Import Pure "address.Private"
  v12: I64 = Add v11 v10
  v13: I32 = Mul v1 v4
  v14: I32 = MinU v13 v3
  v15: I32 = Mul v14 v5
  v16: I32 = Add v15 v6
  StoreWithin Owned v12 v16 v7 v8
  v17: I32 = LoadWithin Plain v12 v9 v7
  Return v2 v17
}
function entry() -> I32, Bool {
  v0: Bool = Const 0
  v1: I32 = Const 4
  v2: I32 = Const 256
  v3: I32 = Const 0x1000
  v4: I32 = Const 16
  v5: I32 = Lanes [0, 4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 48, 52, 56, 60]
  v6: I32 = Lanes [192, 196, 200, 204, 208, 212, 216, 220, 224, 228, 232, 236, 240, 244, 248, 252]
  v7: I64 = Import Pure "address.Private"
  v8: I32 = Import Pure "input.location0x"
  v9: Bool, v10: I32 = Invoke f0 v3 v8
  v11: I32 = Mul v8 v1
  v12: I32 = MinU v11 v2
  v13: I32 = Mul v12 v4
  v14: I32 = Add v13 v5
  StoreWithin Owned v7 v14 v3 v10
  v15: I32 = LoadWithin Plain v7 v6 v3
  Return v15 v0
}
