/** Edge e runs from `sources[e]` to `targets[e]`. Edges may repeat, and their weights then add. */
export interface Graph {
  nodes: number;
  sources: Int32Array;
  targets: Int32Array;
  /** Above 0. */
  weights: Float64Array;
}

export interface Ranking {
  /** They sum to 1. */
  ranks: Float64Array;
  iterations: number;
}

/** On the summed change of all ranks in one step. The summed error is then under this ÷ teleport. */
const TOLERANCE = 1e-9;

/**
 * PageRank by power iteration. A node with no edge out spreads its rank evenly. Each step shrinks the
 * error by at least the teleport probability, so any teleport above 0 converges.
 */
export function pageRank({ nodes, sources, targets, weights }: Graph, teleport: number): Ranking {
  if (!(teleport > 0 && teleport <= 1)) throw new RangeError('teleport must be above 0 and at most 1');
  const weightOut = new Float64Array(nodes);
  for (let edge = 0; edge < sources.length; edge++) weightOut[sources[edge]] += weights[edge];
  const shares = new Float64Array(sources.length);
  for (let edge = 0; edge < sources.length; edge++) {
    shares[edge] = ((1 - teleport) * weights[edge]) / weightOut[sources[edge]];
  }

  let ranks = new Float64Array(nodes).fill(1 / nodes);
  let next = new Float64Array(nodes);
  let iterations = 0;
  for (let change = Infinity; change > TOLERANCE; iterations++) {
    const passed = passRanks(sources, targets, shares, ranks, next.fill(0));
    change = spreadEvenly(1 - passed, ranks, next);
    [ranks, next] = [next, ranks];
  }
  return { ranks, iterations };
}

/** Returns the rank that went along edges. The rest teleports, or had no edge to follow. */
function passRanks(
  sources: Int32Array,
  targets: Int32Array,
  shares: Float64Array,
  ranks: Float64Array,
  next: Float64Array,
): number {
  let passed = 0;
  for (let edge = 0; edge < sources.length; edge++) {
    const amount = ranks[sources[edge]] * shares[edge];
    next[targets[edge]] += amount;
    passed += amount;
  }
  return passed;
}

/** Returns how far `next` then is from `ranks`. */
function spreadEvenly(rank: number, ranks: Float64Array, next: Float64Array): number {
  const each = rank / next.length;
  let change = 0;
  for (let node = 0; node < next.length; node++) {
    next[node] += each;
    change += Math.abs(next[node] - ranks[node]);
  }
  return change;
}
