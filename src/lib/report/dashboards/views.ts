import type { Dashboard } from '../../charts/dashboard/dashboard.js';
import { DATA_QUALITY } from '../../chapters/bronze/dashboard/view.js';
import { MODEL_PERFORMANCE } from '../../chapters/regression/dashboard/view.js';
import { SCALABILITY } from '../../chapters/scaling/dashboard/view.js';
import { TEMPORAL_DEMAND } from '../../chapters/eda/dashboard/view.js';

export const DASHBOARDS: readonly Dashboard[] = [DATA_QUALITY, MODEL_PERFORMANCE, TEMPORAL_DEMAND, SCALABILITY];
