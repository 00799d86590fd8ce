import { tryParams } from '../../src/models/fitting/tuning-flow.js';
import { processor } from '../../src/queue/processor.js';
import { tryParamsJob } from '../../src/queue/types/fitting.js';

export default processor(tryParamsJob, tryParams);
