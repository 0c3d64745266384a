import { checkedOptions, needed, NUMBER, TASK_KINDS, type Kinds } from '../../core/kinds.js';
import { checkFeatures } from '../dataset.js';
import * as elasticNet from '../linear/elastic-net.js';
import * as linear from '../linear/linear-model.js';
import * as logistic from '../linear/logistic.js';
import { checkedDataset, checkLinear, columnOf } from './arguments.js';

const OPTIONS: Kinds<elasticNet.LinearOptions> = {
  lambda: needed(NUMBER),
  alpha: needed(NUMBER),
  tolerance: NUMBER,
  ...TASK_KINDS,
};

function checkedFit(what: string, fit: typeof elasticNet.fitElasticNet): typeof fit {
  return async (data, target, options) =>
    fit(
      checkedDataset(what, data),
      columnOf(what, 'target', target, data.rows),
      checkedOptions(what, options, OPTIONS, ['seed']),
    );
}

export const fitElasticNet: typeof elasticNet.fitElasticNet = checkedFit('fitElasticNet', elasticNet.fitElasticNet);

export const fitLogistic: typeof logistic.fitLogistic = checkedFit('fitLogistic', logistic.fitLogistic);

export const predictLinear: typeof linear.predictLinear = (model, data) => {
  checkLinear('predictLinear', model);
  const checked = checkedDataset('predictLinear', data);
  checkFeatures(model.terms, checked);
  return linear.predictLinear(model, checked);
};
