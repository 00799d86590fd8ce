/** The `index`th draw of a seed, computed without state so that any thread can make it. */
export function draw(seed: u32, index: i32): u32 {
  let bits = seed + u32(index + 1) * 0x9e3779b9;
  bits = (bits ^ (bits >> 16)) * 0x21f0aaad;
  bits = (bits ^ (bits >> 15)) * 0x735a2d97;
  return bits ^ (bits >> 15);
}

/** `draw` for four indexes at once. */
export function drawFour(seed: u32, firstIndex: i32): v128 {
  const indexes = i32x4.add(i32x4.splat(firstIndex), i32x4(1, 2, 3, 4));
  let bits = i32x4.add(i32x4.splat(seed), i32x4.mul(indexes, i32x4.splat(0x9e3779b9)));
  bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 16)), i32x4.splat(0x21f0aaad));
  bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 15)), i32x4.splat(0x735a2d97));
  return v128.xor(bits, i32x4.shr_u(bits, 15));
}
