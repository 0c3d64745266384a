export { binCategories, binNumbers } from './binning';
export { examine } from './histogram';
export { loadBlock } from './load';
export { partition } from './partition';
export { predict } from './predict';
export { applyTree, measureBlock, startTree } from './rows';
