// In dist/, scripts/steps/danfo.js fills this folder with danfo's frames and their declarations.
export { concat, DataFrame, merge, Series } from 'danfojs-node';
