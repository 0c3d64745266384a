import type { TreeEnsemble } from './model.js';

export declare function parseEnsemble(value: unknown, source: string): TreeEnsemble;
