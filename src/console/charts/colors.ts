/** Colours are CSS expressions, so that a chart follows the theme without being drawn again. */
export const COLORS = {
  accent: 'var(--accent)',
  positive: 'var(--positive)',
  negative: 'var(--negative)',
  muted: 'var(--muted)',
  line: 'var(--line-strong)',
  surface: 'var(--surface)',
  text: 'var(--text)',
};

export const SERIES_COLORS = [
  COLORS.accent,
  COLORS.negative,
  COLORS.positive,
  'var(--plum)',
  'var(--caution)',
  COLORS.text,
  'var(--sky)',
  COLORS.muted,
];

/** Maps a value within `domain` to a colour. */
export interface Ramp {
  domain: [low: number, high: number];
  colorOf: (value: number) => string;
}

export function sequentialRamp(values: number[], color: string): Ramp {
  const [low, high] = values.length > 0 ? [Math.min(...values), Math.max(...values)] : [0, 0];
  return {
    domain: [low, high],
    colorOf: (value) => tint(color, high > low ? 0.06 + (0.94 * (value - low)) / (high - low) : 0.5),
  };
}

/** Centred on zero, with both sides on one scale. */
export function divergingRamp(values: number[]): Ramp {
  const reach = Math.max(1, ...values.map(Math.abs));
  return {
    domain: [-reach, reach],
    colorOf: (value) => tint(value < 0 ? COLORS.negative : COLORS.positive, Math.abs(value) / reach),
  };
}

function tint(color: string, strength: number): string {
  return `color-mix(in oklab, ${color} ${Math.round(100 * strength)}%, var(--sunken))`;
}
