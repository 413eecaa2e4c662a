// What every stage of the demo is given. Lengths are in metres, and y is up.

layout(constant_id = 0) const int FAN_COLUMNS = 2;
layout(constant_id = 1) const int FAN_ROWS = 2;
layout(constant_id = 2) const int HEIGHTS_SIDE = 1;
layout(constant_id = 3) const int TEXTURE_SIZE = 1;
layout(constant_id = 4) const int LEVELS = 1;

layout(push_constant) uniform Frame {
    vec3 eye;
    float pixel; // The width of a pixel at unit distance.
    vec3 forward;
    vec3 right;  // To the picture's right edge, at unit distance.
    vec3 down;   // To its bottom edge.
    vec3 sun;
} frame;
