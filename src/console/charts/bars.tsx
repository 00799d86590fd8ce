import type { ReactNode } from 'react';
import { COLORS } from './colors.js';

interface BarProps {
  /** Both ends are fractions of the full width. */
  from?: number;
  to: number;
  color?: string;
}

export function Bar({ from = 0, to, color = COLORS.accent }: BarProps): ReactNode {
  return (
    <svg className="bar" aria-hidden="true">
      <rect className="track" width="100%" height="6" rx="3" />
      <rect x={`${100 * from}%`} width={`${100 * (to - from)}%`} height="6" rx="3" fill={color} />
    </svg>
  );
}

/** Grows from the middle: right for a share above 0, left for one below. */
export function SignedBar({ share }: { share: number }): ReactNode {
  const end = 0.5 + share / 2;
  return (
    <Bar
      from={Math.min(0.5, end)}
      to={Math.max(0.5, end)}
      color={share < 0 ? COLORS.negative : COLORS.positive}
    />
  );
}

export interface RankedItem {
  name: string;
  value: number;
  /** Shown in place of the name. */
  label?: ReactNode;
}

interface RankingProps {
  items: RankedItem[];
  format: (value: number) => string;
  color?: string;
  signed?: boolean;
  /** The value that fills a bar. Default: the largest. */
  full?: number;
}

export function Ranking({ items, format, color, signed, full }: RankingProps): ReactNode {
  const largest = full ?? (Math.max(...items.map(({ value }) => Math.abs(value))) || 1);
  return (
    <ol className="ranking">
      {items.map(({ name, value, label }) => (
        <li key={name}>
          <span>{label ?? name}</span>
          {signed ? (
            <SignedBar share={value / largest} />
          ) : (
            <Bar to={Math.max(0, value) / largest} color={color} />
          )}
          <span className="numeric muted small">{format(value)}</span>
        </li>
      ))}
    </ol>
  );
}
