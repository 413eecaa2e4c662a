#version 460
#extension GL_EXT_buffer_reference2 : require
#extension GL_EXT_null_initializer : require
layout(local_size_x = 40) in;
struct Item { vec2 at; uint tags[3]; };
layout(buffer_reference) buffer Node;
layout(buffer_reference) buffer Node { Node next; uint value; };
layout(push_constant) uniform Constants { Node head; uint index; };
layout(binding = 0) volatile buffer Items { layout(row_major) mat2x3 m; Item items[]; } lists[4];
layout(set = 1, binding = 0) uniform Dynamic { Item first; };
layout(set = 2, binding = 0) uniform Inline { uvec4 sizes; };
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
    atomicCompSwap(head.next.value, counts[0], uint(table[index][i]));
    (head + i).value = lists[1].items.length();
    lists[2].items[i] = pair[1];
}
