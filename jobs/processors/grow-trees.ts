import { growForestPart } from '../../src/models/fitting/forest-flow.js';
import { processor } from '../../src/queue/processor.js';
import { growTreesJob } from '../../src/queue/types/fitting.js';

export default processor(growTreesJob, growForestPart);
