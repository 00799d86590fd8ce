import { compareVersions } from '../../src/models/comparison/compare.js';
import { processor } from '../../src/queue/processor.js';
import { compareJob } from '../../src/queue/types/comparison.js';

export default processor(compareJob, compareVersions);
