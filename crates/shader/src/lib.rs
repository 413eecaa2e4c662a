//! SPIR-V, sampling, vertex fetch and blending, lowered to the lane IR.
