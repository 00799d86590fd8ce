// npm runs this after an install and before packing, so the dependencies are there.
import { buildIfStale } from './build.js';

buildIfStale();
