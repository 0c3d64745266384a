import type { Dashboard } from '../dashboard.js';
import { DATA_QUALITY } from './data-quality.js';
import { MODEL_PERFORMANCE } from './model-performance.js';
import { SCALABILITY } from './scalability.js';
import { TEMPORAL_DEMAND } from './temporal-demand.js';

export const DASHBOARDS: readonly Dashboard[] = [DATA_QUALITY, MODEL_PERFORMANCE, TEMPORAL_DEMAND, SCALABILITY];
