#version 460
layout(triangles, invocations = 2) in;
layout(points, max_vertices = 6) out;
layout(location = 0) in Block { vec3 normal; } corners[];
layout(location = 0, stream = 1, xfb_buffer = 0, xfb_offset = 4) out vec3 normal;

void main() {
    for (int corner = 0; corner < 3; corner++) {
        gl_Position = gl_in[corner].gl_Position;
        gl_Layer = gl_ViewportIndex = gl_InvocationID + gl_PrimitiveIDIn;
        EmitStreamVertex(0);
        normal = corners[corner].normal;
        EmitStreamVertex(1);
    }
    EndStreamPrimitive(1);
}
