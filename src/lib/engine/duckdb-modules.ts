// DuckDB's packages, loaded when first asked for. They are CommonJS, which `import()` would parse twice, file by file.

import { createRequire } from 'node:module';
import type * as Api from '@duckdb/node-api';
import type * as Bindings from '@duckdb/node-bindings';

const require = createRequire(import.meta.url);

export const duckDbApi = () => require('@duckdb/node-api') as typeof Api;

export const duckDbBindings = () => require('@duckdb/node-bindings') as typeof Bindings;
