import type { Feature } from '../../../ml/dataset.js';
import { assignPersonas, personaMemberships } from '../../../models/personas/assign.js';
import { MEASURE_COLUMNS, type PersonaModel } from '../../../models/personas/model.js';
import { personaNumberSql } from '../../../models/personas/sql.js';
import { withFeatures, type Experiment } from '../../../models/training/experiment.js';

/** How a trip's persona is given to a model. `leaked` is the clustering's own label, which was found from the fare. */
export type PersonaFeature = 'none' | 'hard' | 'soft' | 'leaked';

export function withPersona(experiment: Experiment, personas: PersonaModel, kind: PersonaFeature): Experiment {
  if (kind === 'none') return experiment;
  const { data, trips } = experiment.all;
  const { distance_miles: distance, duration_min: duration, fare } = trips.columns;
  const columns =
    kind === 'soft'
      ? personaMemberships(personas, { distance, duration })
      : [assignPersonas(personas, { distance, duration, fare: kind === 'leaked' ? fare : undefined })];
  const features = columns.map((_, at): Feature =>
    kind === 'soft' ? { name: `persona_${at}`, kind: 'numeric' } : { name: 'persona', kind: 'category' },
  );
  // Only the honest label is in a final fit.
  const persona = personaNumberSql(personas, {
    distance: MEASURE_COLUMNS.distance,
    duration: MEASURE_COLUMNS.duration,
  });
  return withFeatures(
    { ...experiment, furtherSql: { persona } },
    {
      rows: data.rows,
      features: [...data.features, ...features],
      columns: [...data.columns, ...columns],
    },
  );
}
