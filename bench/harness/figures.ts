export interface Figure {
  /** Says what was measured, on which data and in what unit. */
  name: string;
  value: number;
  /** The same measure of something else: a peer in this run, a baseline, or a published reference. */
  peer?: { name: string; value: number };
  /** Bounds on `value`, or with `of: 'ratio'` on `value` ÷ the peer's. */
  target?: { min?: number; max?: number; of?: 'ratio' };
}

export const TABLE_HEAD = '| Measure | Karmacast | Peer | Ratio | Target |\n|---|--:|---|--:|---|';

export function missesTarget({ value, peer, target }: Figure): boolean {
  if (!target) return false;
  const { min = Number.NEGATIVE_INFINITY, max = Number.POSITIVE_INFINITY, of } = target;
  const measured = of === 'ratio' ? value / Number(peer?.value) : value;
  // Written so that NaN misses.
  return !(measured >= min && measured <= max);
}

/** A row of a Markdown table. */
export function formatFigure(figure: Figure): string {
  const { name, value, peer, target } = figure;
  const bounds = [
    target?.min !== undefined && `≥ ${formatNumber(target.min)}`,
    target?.max !== undefined && `≤ ${formatNumber(target.max)}`,
  ];
  const cells = [
    name,
    formatNumber(value),
    peer ? `${peer.name} ${formatNumber(peer.value)}` : '',
    peer ? (value / peer.value).toFixed(2) : '',
    target
      ? `${target.of ? 'ratio ' : ''}${bounds.filter(Boolean).join(', ')}${missesTarget(figure) ? ' **missed**' : ''}`
      : '',
  ];
  return `| ${cells.join(' | ')} |`;
}

function formatNumber(value: number): string {
  if (value !== 0 && Math.abs(value) < 1e-4) return value.toExponential(1);
  return value.toLocaleString(
    'en',
    Math.abs(value) >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 },
  );
}
