// The records that training shares with its kernels. assembly/structs.ts declares the same fields, and explains them.
import { defineStruct, type StructOf } from '../kernels/struct.js';
import type { Team } from '../kernels/team.js';

export type TrainingTeam = Team<
  'loadBlock' | 'measureBlock' | 'startTree' | 'examine' | 'partition' | 'renewLeaf' | 'applyTree'
>;

export const Fit = defineStruct(
  ['base', 'huberDelta', 'level', 'l2', 'categorySmoothing', 'categoryL2', 'gradientUnit', 'hessianUnit'],
  // prettier-ignore
  ['loss', 'minLeafRows', 'minGroupRows', 'maxSplitCategories', 'featuresPerSplit', 'featureCount', 'features',
    'trainingBlocks', 'blocks', 'recordBytes', 'histogramBytes', 'countBits', 'scratch', 'scratchBytes'],
);
export type Fit = StructOf<typeof Fit>;

export const FeatureLayout = defineStruct(
  [],
  ['isCategory', 'bins', 'bundle', 'firstBin', 'bundleBins', 'stride', 'width', 'bytesBefore'],
);

export const Block = defineStruct(
  ['loss', 'reach'],
  ['firstRow', 'rows', 'columns', 'targets', 'weights', 'scores', 'records', 'orders', 'spans'],
);
export type Block = StructOf<typeof Block>;

export const Node = defineStruct(
  ['value', 'gain', 'leftValue', 'rightValue'],
  // prettier-ignore
  ['id', 'depth', 'seed', 'histogram', 'sibling', 'parts', 'partsLeft', 'firstChild',
    'rows', 'feature', 'bin', 'leftRows', 'goesLeft'],
);
export type Node = StructOf<typeof Node>;
