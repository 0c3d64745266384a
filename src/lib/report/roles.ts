// What a notebook's outputs mean to the report.

import type { Offer } from '../core/finding.js';
import type { Bundle, Output } from './ipynb.js';
import type { Overview } from './overview.js';

/** The numbers of a chapter that the regression suite compares with stored ones. */
export type KeyFigures = Record<string, number | null>;

/** What an output is to the report. It is kept in the output's metadata, which lasts through a save in JupyterLab. */
export type Role =
  | { role: 'chart'; title: string; alt: string; width: number; height: number }
  | { role: 'table' | 'text' | 'lacking' }
  | ({ role: 'finding' } & Partial<Offer>)
  | {
      role: 'data';
      synthetic: boolean;
      fingerprint: string;
      selection?: { key: string; about: string };
      overview?: Overview;
    };

export function roleOf(output: Bundle | Output): Role | undefined {
  return 'data' in output ? (output.metadata.taxilab as Role | undefined) : undefined;
}
