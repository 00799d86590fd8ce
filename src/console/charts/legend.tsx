import type { ReactNode } from 'react';
import type { Ramp } from './colors.js';

const RAMP_STEPS = [0, 1, 2, 3, 4, 5, 6, 7, 8];
const STEP_PX = 12;

export function Swatch({ color, label }: { color: string; label: string }): ReactNode {
  return (
    <span className="swatch">
      <svg width="10" height="10" aria-hidden="true">
        <rect width="10" height="10" rx="3" fill={color} />
      </svg>
      {label}
    </span>
  );
}

export function RampKey({ ramp, format }: { ramp: Ramp; format: (value: number) => string }): ReactNode {
  const [low, high] = ramp.domain;
  return (
    <span>
      {format(low)}
      <svg width={RAMP_STEPS.length * STEP_PX} height="8" aria-hidden="true">
        {RAMP_STEPS.map((step) => (
          <rect
            key={step}
            x={step * STEP_PX}
            width={STEP_PX}
            height="8"
            fill={ramp.colorOf(low + ((high - low) * step) / (RAMP_STEPS.length - 1))}
          />
        ))}
      </svg>
      {format(high)}
    </span>
  );
}
