// A pair is a gradient (high half, signed) and a hessian (low half) as integers in one i64, scaled so
// that no sum overflows a half. One addition then sums both, exactly and in any order: that is why
// trees do not depend on the number of threads, and why sibling subtraction leaves no residue.

export function gradientOf(pair: i64): i32 {
  return i32(pair >> 32);
}

export function hessianOf(pair: i64): i32 {
  return i32(pair);
}
