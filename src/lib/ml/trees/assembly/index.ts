export { binCategories, binNumbers } from './binning';
export { examine } from './histogram';
export { loadBlock } from './load';
export { partition } from './partition';
export { predict } from './predict';
export { renewLeaf } from './quantile';
export { applyTree, startTree } from './rows';
export { measureBlock } from './slopes';
