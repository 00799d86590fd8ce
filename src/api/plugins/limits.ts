import rateLimit from '@fastify/rate-limit';
import underPressure from '@fastify/under-pressure';
import type { FastifyInstance } from 'fastify';
import { UnavailableError } from '../../errors.js';

const PRESSURE_SAMPLE_MS = 500;

/** The rate limit for each key or address, and a quick 503 when the event loop falls behind. */
export async function limitLoad(app: FastifyInstance): Promise<void> {
  const { rateLimitPerMinute, overloadDelayMs } = app.services.config;
  if (overloadDelayMs > 0) {
    const overloaded = new UnavailableError('The server is overloaded. Try again shortly.');
    await app.register(underPressure, {
      maxEventLoopDelay: overloadDelayMs,
      sampleInterval: PRESSURE_SAMPLE_MS,
      pressureHandler(request): void {
        // A failed liveness check would get a merely busy process killed.
        if (request.url !== '/health/live') throw overloaded;
      },
    });
  }
  if (rateLimitPerMinute > 0) {
    await app.register(rateLimit, {
      max: rateLimitPerMinute,
      timeWindow: '1 minute',
      keyGenerator: (request) => request.caller.id ?? request.ip,
      allowList: (request) => request.url.startsWith('/health/'),
    });
  }
}
