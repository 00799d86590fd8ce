import type { TestService } from '../../test/support/service.js';

/** The value that the given share (0 to 1) of `values` do not exceed. */
export function percentile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
}

/** One request through the whole app, without the network. Anything but a 200 ends the suite. */
export async function timedGet<Body>(
  service: TestService,
  path: string,
  query: Record<string, string>,
): Promise<{ body: Body; milliseconds: number }> {
  const url = `${path}?${new URLSearchParams(query)}`;
  const started = performance.now();
  const reply = await service.app.inject(url);
  const milliseconds = performance.now() - started;
  if (reply.statusCode !== 200) throw new Error(`${url} answered ${reply.statusCode}: ${reply.body}`);
  return { body: reply.json(), milliseconds };
}
