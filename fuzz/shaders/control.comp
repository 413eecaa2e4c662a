#version 460
layout(local_size_x_id = 0, local_size_y = 3) in;
layout(constant_id = 1) const int STEPS = 4;
layout(binding = 0) buffer Data { int words[]; };

int search(int from, inout int steps) {
    for (int at = from; at < STEPS * 2; at++, steps++) {
        if (words[at] < 0) continue;
        if (words[at] == from && steps > 1) return at;
    }
    return -1;
}

void main() {
    int x = int(gl_LocalInvocationIndex), steps = 0;
    do {
        switch (x & 7) {
        case 0: x += 3;
        case 1: case 5: x *= 2; break;
        default: x = search(x, steps);
        case 2: if (steps > 9) return; continue;
        case 3: break;
        }
        x = x > 50 ? search(x / 2, steps) : x + 1;
    } while (++steps < 20);
    words[gl_WorkGroupID.x] = x;
}
