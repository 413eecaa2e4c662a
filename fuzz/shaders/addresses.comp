#version 460
#extension GL_EXT_buffer_reference2 : require
layout(local_size_x = 4) in;
layout(buffer_reference) buffer Node;
layout(buffer_reference) buffer Node { Node next; uint value; };
layout(push_constant) uniform Constants { Node head; uint index; };

void main() {
    Node own = head + gl_LocalInvocationID.x;
    own.next = head + index;
    atomicCompSwap(own.next.value, own.value, index);
}
