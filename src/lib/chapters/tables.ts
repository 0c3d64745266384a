import { CONTEXT_TABLES } from '../trips/context.js';
import type { QueryTable } from '../trips/query.js';
import { BRONZE_GOLD } from './bronze/questions/gold.js';
import { EDA_GOLD } from './eda/questions/gold.js';
import { OPERATIONS_GOLD } from './operations/questions/gold.js';
import { TIP_GOLD } from './tips/questions/gold.js';
import type { GoldTable, Workspace } from '../lake/workspace.js';
import { definePersonas } from '../models/personas/view.js';

export const GOLD_TABLES: readonly GoldTable[] = [...BRONZE_GOLD, ...EDA_GOLD, ...OPERATIONS_GOLD, ...TIP_GOLD];

export const QUERY_TABLES: readonly QueryTable[] = [
  { name: 'trips', about: 'The selection that --from, --to and --where make: by default, all of silver.' },
  { name: 'bronze', about: 'Every row that was read, uncleaned, with its source file.' },
  { name: 'silver', about: 'The trips that were kept, in one schema, with zones and derived columns.' },
  { name: 'rejected', about: 'The rows that were dropped, each with its reason and source file.' },
  { name: 'unclipped', about: 'Silver, and the trips that only the fare’s fences rejected.' },
  { name: 'demand', about: 'Silver, and the rejected rows that were paid trips all the same.' },
  { name: 'zones', about: 'Each zone’s ID, name and borough.' },
  { name: 'personas', about: 'Silver, with each trip’s persona.', prepare: definePersonas },
  ...CONTEXT_TABLES,
  ...GOLD_TABLES.map((table) => ({
    name: table.name,
    about: table.about,
    prepare: (workspace: Workspace) => workspace.gold(table),
  })),
];
