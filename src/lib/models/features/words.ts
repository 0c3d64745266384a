import { dateOf } from '../../core/days.js';
import { figure } from '../../core/format.js';
import type { Zone } from '../../tlc/zones/zone.js';
import { describeColumn } from '../../trips/measures.js';
import { featureLabel, featureText } from './features.js';
import { ownNamed, type OwnColumn } from './own-columns.js';

/** How a model's features, and their values, are written for a reader. */
export interface FeatureWords {
  label: (name: string) => string;
  text: (name: string, value: number) => string;
}

export function featureWords(own: readonly OwnColumn[], zones: readonly Zone[]): FeatureWords {
  return {
    label: (name) => (ownNamed(own, name) ? describeColumn(name).label : featureLabel(name)),
    text(name, value) {
      const column = ownNamed(own, name);
      return column ? ownText(column, value) : featureText(name, value, zones);
    },
  };
}

function ownText({ type, levels = [] }: OwnColumn, value: number): string {
  if (Number.isNaN(value)) return type === 'text' ? 'none' : 'not known';
  if (type === 'text') return levels[value];
  if (type === 'boolean') return value ? 'yes' : 'no';
  return type === 'number' ? figure(value) : dateOf(value);
}
