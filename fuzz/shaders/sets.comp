#version 460
layout(binding = 0) buffer Sums { uvec4 sum; };
layout(set = 1, binding = 0) uniform Dynamic { uvec4 first; };
layout(set = 2, binding = 0) uniform Inline { uvec4 sizes[2]; };

void main() {
    sum = first + sizes[gl_WorkGroupID.x];
}
