// The trip planner's script. The link holds the choice, and every change to it is quoted afresh.
import { clock } from '../../../core/format.js';
import { InputError, quoteTrip, readQuoteModels } from '../../../models/quote/index.js';
import { syntheticWarnings } from '../../../models/serving/model-set.js';
import { matchPlace, type Place } from '../../../tlc/zones/match.js';
import { byId, element } from '../../browser/elements.js';
import { unpackJson } from '../packed-json.js';
import { billTable, headline, reasonsTable, type Quote } from './answer.js';
import { choiceOf, ENDS, hashOf, type Choice } from './choice.js';
import { minutesChart, pricesChart, throughTheDay } from './day.js';
import { zoneMap } from './map.js';
import { placeField } from './place-field.js';

const CONTROLS = ['mode', 'time', 'day', 'service'] as const;

const models = readQuoteModels(unpackJson(bytesOf(byId('models').textContent)));
const [model] = models.models;
const { zones, borders } = model;
let choice = choiceOf(location.hash, model);

const fields = ENDS.map((end) =>
  placeField(end, zones, (text) => {
    change({ [end]: text });
  }),
);
const markMap =
  borders &&
  zoneMap(byId('map'), { borders, zones }, (end, zone) => {
    change({ [end]: String(zone) });
  });
const controlOf = (name: string) => byId(name) as HTMLInputElement | HTMLSelectElement;
for (const name of CONTROLS) {
  controlOf(name).addEventListener('change', () => {
    change({ [name]: controlOf(name).value });
  });
}
byId('swap').addEventListener('click', () => {
  change({ from: choice.to, to: choice.from });
});
addEventListener('hashchange', () => {
  choice = choiceOf(location.hash, model);
  void show();
});
void show();

function change(changes: Partial<Choice>): void {
  choice = { ...choice, ...changes };
  history.replaceState(null, '', hashOf(choice));
  void show();
}

async function show(): Promise<void> {
  const shown = choice;
  document.body.setAttribute('aria-busy', 'true');
  // Setting a field that is being typed in would start its digits over.
  for (const name of CONTROLS) if (controlOf(name).value !== shown[name]) controlOf(name).value = shown[name];
  const ends = ENDS.map((end) => placeOf(shown[end]));
  const [from, to] = ends.map((end) => (typeof end === 'string' ? undefined : end));
  fields[0](shown.from, from);
  fields[1](shown.to, to);
  markMap?.(from, to);
  const faults = [...new Set(ends.filter((end) => typeof end === 'string'))];
  if (shown.day === '' || shown.time === '') faults.push('Choose a day and a time.');
  try {
    if (from && to && faults.length === 0) await showQuote(shown, from, to);
  } catch (error) {
    faults.push(problemOf(error));
  }
  if (shown !== choice) return;
  if (faults.length > 0) fill({ answer: [notice(faults)], bill: [], reasons: [], prices: [], minutes: [] });
  document.body.setAttribute('aria-busy', 'false');
}

/** The answer is drawn first, since the reasons and the rest of the day take many times as long. */
async function showQuote(shown: Choice, from: Place, to: Place): Promise<void> {
  const { mode, day, time, service } = shown;
  const [trip, when] = [{ pickup: from.zone.id, dropoff: to.zone.id, service }, `${day} ${time}`];
  const quote = (await quoteTrip(models, { ...trip, [mode === 'by' ? 'arriveBy' : 'at']: when })) as Quote;
  // The top of the page says that the trips are synthetic.
  const warnings = quote.warnings.filter((warning) => !syntheticWarnings([model]).includes(warning));
  fill({ answer: [headline(quote, day), ...(warnings.length > 0 ? [notice(warnings)] : [])], bill: billTable(quote) });

  await new Promise((resolve) => setTimeout(resolve));
  if (shown !== choice) return;
  const leaving = quote.leaveAt ?? when;
  const explained = (await quoteTrip(models, { ...trip, at: leaving }, { explain: true })) as Quote;
  const hours = await throughTheDay(models, trip, leaving, quote);
  if (shown !== choice) return;
  const leaveAt = (hour: number) => {
    change({ mode: 'at', day: leaving.slice(0, 10), time: clock(hour) });
  };
  fill({
    reasons: reasonsTable(explained),
    prices: pricesChart(hours, leaveAt),
    minutes: minutesChart(hours, leaveAt),
  });
}

/** Replaces what is in some cards, by their IDs. An empty card is hidden. */
function fill(cards: Record<string, HTMLElement[]>): void {
  for (const [id, content] of Object.entries(cards)) {
    byId(id).replaceChildren(...content);
    byId(id).hidden = content.length === 0;
  }
}

/** The place that a text names, or else what to tell the rider. */
function placeOf(text: string): Place | string {
  if (text === '') return 'Choose where the trip starts and ends.';
  try {
    return matchPlace(zones, text, borders);
  } catch (error) {
    return problemOf(error);
  }
}

/** An error's remedy is for the command line. */
function problemOf(error: unknown): string {
  if (error instanceof InputError) return error.problem;
  console.error(error);
  return 'This trip could not be priced in this browser.';
}

function notice(lines: string[]): HTMLElement {
  return element('ul', 'notice', ...lines.map((line) => element('li', '', line)));
}

function bytesOf(base64: string): Uint8Array {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}
