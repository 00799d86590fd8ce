import { AS_ADMIN } from './service.js';
import { waitUntil } from './wait.js';

/** A request that takes this long has hung. */
const HANG_MS = 30_000;

/** An admin's client of a server in another process. */
export function clientOf(url: string, headers = AS_ADMIN) {
  async function request(method: string, path: string, payload?) {
    const body = payload instanceof Uint8Array ? payload : JSON.stringify(payload);
    const reply = await fetch(url + path, { method, body, headers, signal: AbortSignal.timeout(HANG_MS) });
    return { status: reply.status, headers: reply.headers, body: await reply.json() };
  }
  return {
    get: (path: string) => request('GET', path),
    post: (path: string, payload = {}) => request('POST', path, payload),
    waitForJob: (id: string, reached = (job) => job.finishedAt) =>
      waitUntil(async () => {
        const { body } = await request('GET', `/admin/jobs/${id}`);
        return reached(body) && body;
      }),
  };
}
