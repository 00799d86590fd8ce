import { validateRecipe } from '../../src/models/recommender/validate.js';
import { processor } from '../../src/queue/processor.js';
import { validateRecommenderJob } from '../../src/queue/types/exploring.js';

export default processor(validateRecommenderJob, validateRecipe);
