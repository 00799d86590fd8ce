/** Codes 0 to 254 take bins 1 to 255. Anything else is missing, in bin 0. */
export function categoryBin(value: f32): i32 {
  return value >= 0 && value < 255 && floor(value) === value ? i32(value) + 1 : 0;
}

/** 1 if the 256-bit set at `address` holds `bin`, and 0 if not. */
export function hasBin(address: usize, bin: u32): i32 {
  return (load<u32>(address + ((bin >> 5) << 2)) >> bin) & 1;
}
