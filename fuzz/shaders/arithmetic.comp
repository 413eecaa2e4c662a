#version 460
#extension GL_EXT_shader_explicit_arithmetic_types : require
layout(binding = 0) buffer Data { vec4 f; ivec4 i; uvec4 u; mat3 m; dvec2 d; i64vec2 l; f16vec2 h; u8vec4 b; };

void main() {
    vec4 x = f * float(gl_GlobalInvocationID.x), whole;
    ivec4 exponent;
    uint carry, high, low;
    f.xyz = refract(reflect(normalize(x.xyz), cross(x.yzw, m[0])), inverse(m) * x.zyx, determinant(m));
    f.w = atan(sin(x.x), pow(x.y, x.z)) + modf(x, whole).y + ldexp(frexp(x, exponent), i).x;
    m = transpose(m) * outerProduct(whole.xyz, smoothstep(0.0, 1.0, mod(x.xyz, 3.0)));
    umulExtended(uaddCarry(u.x, u.y, carry), u.z, high, low);
    u = uvec4(packHalf2x16(x.xy), packSnorm4x8(x), bitfieldInsert(high, low, i.x, i.y), bitCount(carry));
    i = mix(findMSB(i) % exponent, clamp(i >> 3, -5, 9), isnan(unpackUnorm4x8(u.x)));
    d = fma(d, dvec2(l / 7), dvec2(packDouble2x32(u.zw)));
    l = i64vec2(d) << i.xy;
    h = max(h * f16vec2(x.xy), f16vec2(b.xy));
    b = u8vec4(u) + b.wzyx;
}
