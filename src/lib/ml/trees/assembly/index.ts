export { binCategories, binNumbers } from './binning';
export { examine } from './histogram';
export { partition } from './partition';
export { predict } from './predict';
export { applyTree, loadBlock, measureBlock, startTree } from './rows';
