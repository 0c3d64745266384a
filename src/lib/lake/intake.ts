import type { Service } from '../tlc/services.js';
import type { BronzeField } from './bronze-schema.js';
import type { Fence } from './clean/fences.js';
import type { ReasonCounts } from './clean/judge.js';
import type { Period } from './clean/period.js';
import type { Reason } from './clean/rules.js';
import type { StandInFares } from './clean/stand-in-fares.js';

/** What was found in a source file. */
export interface FileFacts {
  /** Its `source_file` in the views: its name, with as many folders as tell it from the others. */
  name: string;
  /** Such as `Parquet`, `CSV` or `CSV, gzip`. */
  format: string;
  /** Such as `19 columns, zone IDs`. */
  layout: string;
  /** The size of the source. */
  bytes: number;
  services: Service[];
  synthetic: boolean;
  /** Rows read. */
  rows: number;
  period: Period;
  /** Rows for each month of pickup, strays included. */
  months: Record<string, number>;
  /** The file's own names for its columns. */
  columns: string[];
  /** Those that taxilab doesn't know. Bronze keeps them in `other_columns`. */
  unknownColumns: string[];
  /** Bronze's columns that the file has, or that were worked out from what it has. */
  fields: BronzeField[];
  /** Its pickups at midnight are dates without a time of day, and have no `pickup_hour`. */
  datesOnly?: true;
  /** The file with the other half of the same trips. The one with the distances holds the joined rows. */
  joinedWith?: string;
  warnings: string[];
}

/** A source file, and what became of its rows. */
export interface TripFile extends FileFacts {
  path: string;
  kept: number;
  rejected: ReasonCounts;
}

export interface RuleCount {
  reason: Reason;
  /** What it rejects, with its limit: "Faster than 200 km/h". */
  about: string;
  on: boolean;
  rows: number;
}

/** The account of a workspace's data. In all and for each file, the rows read are those kept plus those rejected. */
export interface Intake {
  read: number;
  kept: number;
  rejected: ReasonCounts;
  /** Every cleaning rule, in the order they are tried. */
  rules: RuleCount[];
  /** One for each service, unless clipping is off. */
  fences: Fence[];
  /** Vendors and months whose fares aren't fares. Absent if an earlier release built the data. */
  standInFares?: StandInFares[];
  files: TripFile[];
  /** Files that were refused, or are copies of others. */
  skipped: { path: string; problem: string }[];
  /** The row limit, if there is one. */
  limit?: number;
  /** The size of each tier's Parquet files. */
  bytes: { bronze: number; silver: number; rejected: number };
}
