import { z } from 'zod';
import { jobType } from '../../dist/src/queue/job-type.js';

export const probeJob = jobType()({ name: 'probe', lane: 'training', payload: z.any() });
export const mergingProbeJob = { ...probeJob, merge: 'unfinished' };
