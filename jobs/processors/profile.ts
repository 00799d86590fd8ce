import { buildProfiles } from '../../src/analytics/profiles/build-profiles.js';
import { processor } from '../../src/queue/processor.js';
import { profileJob } from '../../src/queue/types/exploring.js';

export default processor(profileJob, (_payload, job) => buildProfiles(job));
