// comp 0=2048
layout(local_size_x_id = 0) in;
void main() {}
=====
error: cannot compile SPIR-V instruction OpExecutionModeId at word 21: the shader exceeds the limit of 1024 invocations in a workgroup
