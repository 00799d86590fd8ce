// Worker threads inherit this `--import`, so they too run from source. `--import tsx` skips them.
import { register } from 'tsx/esm/api';

register();
