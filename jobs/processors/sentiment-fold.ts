import { fitFoldPart } from '../../src/models/sentiment/fold-flow.js';
import { processor } from '../../src/queue/processor.js';
import { sentimentFoldJob } from '../../src/queue/types/sentiment.js';

export default processor(sentimentFoldJob, fitFoldPart);
