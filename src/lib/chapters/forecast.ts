// What notebook 09 imports.
export { holidayAnswer, weatherAnswer } from './forecast/effect-words.js';
export { holidayEffects, weatherEffects } from './forecast/effects.js';
export { backtestAnswer, forecastAnswer } from './forecast/forecast-words.js';
export { largestService } from './forecast/service.js';
export { spellsAnswer } from './forecast/spells.js';
