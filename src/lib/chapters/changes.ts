// What notebook 10 imports.
export { CLEAR_OF_ZONE, feePaid, IN_ZONE } from './changes/congestion.js';
export { compareEach, MEASURES, tripsAround } from './changes/events.js';
export { answerOf, chartOf, estimatesTable, findingOf } from './changes/words.js';
