// In dist/, scripts/steps/danfo.js fills this folder with danfo's frames and their declarations.
export { DataFrame, Series } from 'danfojs-node';
