// What a notebook's cells import.
export { md } from '../core/markdown.js';
export { openTrips } from './open-trips.js';
export { conclude, keyFigures, optional, show } from './show.js';
