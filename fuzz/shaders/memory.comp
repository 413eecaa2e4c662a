#version 460
#extension GL_EXT_null_initializer : require
layout(local_size_x = 40) in;
struct Item { vec2 at; uint tags[3]; };
layout(push_constant) uniform Constants { uvec2 head; uint index; };
layout(binding = 0) volatile buffer Items { layout(row_major) mat2x3 m; Item items[]; } lists[4];
layout(binding = 1) uniform First { Item first; };
layout(binding = 2) uniform Sizes { uvec4 sizes; };
shared uint counts[8] = {};
const uint PRIMES[4] = { 2, 3, 5, 7 };
vec4 table[10];

void main() {
    uint i = gl_LocalInvocationID.x;
    Item pair[2] = { first, lists[index].items[i] };
    table[i].xy = pair[i & 1].at * mat2(lists[0].m);
    pair[1].tags[i] = atomicAdd(counts[i], PRIMES[i]) + sizes[i];
    memoryBarrierBuffer();
    barrier();
    atomicCompSwap(lists[3].items[1].tags[0], counts[0], uint(table[index][i]));
    lists[0].items[i].tags[2] = lists[1].items.length();
    lists[2].items[i] = pair[1];
}
