import { dateOf } from '../../core/days.js';
import { count, monthName } from '../../core/format.js';
import { type Html, html, trusted } from '../../core/html.js';
import type { PackedQuote } from '../../models/quote/quote-models.js';
import type { TripModel } from '../../models/trip-model.js';
import type { Service } from '../../tlc/services.js';
import type { DashboardLink } from '../dashboards/write-dashboards.js';
import { noticesHtml, type TripsKind } from '../notices.js';
import { packJson } from './packed-json.js';

export const PLANNER: DashboardLink = {
  title: 'Trip planner',
  about: 'What a ride will cost, and when to leave.',
  href: 'planner.html',
};

const RIDES: Record<Service, string> = { yellow: 'Yellow cab', green: 'Green cab', fhvhv: 'Uber or Lyft' };

/** The whole planner as one file, with its models inside, since a page opened from a file can't fetch any. */
export function plannerPage(
  fare: PackedQuote,
  trips: TripsKind,
  { script, style }: Record<'script' | 'style', string>,
): string {
  const services = fare.profiles.map(({ service }) => html`<option value="${service}">${RIDES[service]}</option>`);
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${PLANNER.title} · taxilab${trips.synthetic ? ' (synthetic)' : ''}</title>
        <link rel="icon" href="data:," />
        <style>${trusted(style)}</style>
      </head>
      <body aria-busy="true">
        <header><a class="brand" href="index.html">Back to the report</a></header>
        <main>
          ${noticesHtml(trips)}
          <h1>${PLANNER.title}</h1>
          <p class="standfirst">${PLANNER.about}</p>
          <noscript><p class="notice">This page prices trips with JavaScript, which is turned off.</p></noscript>
          <div id="cards">
            <div id="trip" class="card" role="group" aria-label="Your trip">
              ${placeField('from', 'From', 'A')} ${placeField('to', 'To', 'B')}
              <button id="swap" type="button" aria-label="Swap the two places" title="Swap the two places">⇅</button>
              <div class="when">
                <label>When <select id="mode">
                  <option value="at">Leave at</option>
                  ${fare.duration && html`<option value="by">Arrive by</option>`}
                </select></label>
                <label>New York time <input id="time" type="time" /></label>
                <label>Day <input id="day" type="date" max="9999-12-31" /></label>
                <label>Ride <select id="service" ${services.length === 1 && trusted('disabled')}>${services}</select></label>
              </div>
            </div>
            <section id="answer" class="card" aria-label="The quote" aria-live="polite">
              <p class="note">Loading the model…</p>
            </section>
            <section id="map" class="card" aria-label="Map" hidden></section>
            <section id="bill" class="card" hidden></section>
            <section id="reasons" class="card" hidden></section>
            <section id="prices" class="card" hidden></section>
            <section id="minutes" class="card" hidden></section>
          </div>
        </main>
        <footer>
          An estimate from zone to zone, not an offer. It was learnt from ${count(fare.trainingRows)} trips${periodOf(fare)},
          and knows nothing of the day’s traffic.
          ${!trips.synthetic && 'Trip records: New York City Taxi and Limousine Commission (TLC).'}
        </footer>
        <script type="text/plain" id="models">${trusted(Buffer.from(packJson(fare)).toString('base64'))}</script>
        <script>${trusted(script)}</script>
      </body>
    </html>`.text;
}

function placeField(id: string, label: string, letter: string): Html {
  return html`<div class="place ${id}">
    <label for="${id}"><i aria-hidden="true">${letter}</i>${label}</label>
    <input id="${id}" role="combobox" aria-autocomplete="list" aria-expanded="false" aria-controls="${id}-options"
      aria-describedby="${id}-note" placeholder="A neighbourhood, station or sight"
      autocomplete="off" autocapitalize="off" spellcheck="false" />
    <ul id="${id}-options" role="listbox" aria-label="Places" tabindex="-1" hidden></ul>
    <p id="${id}-note"></p>
  </div>`;
}

function periodOf({ profiles }: TripModel): string {
  const days = profiles.flatMap(({ ranges }) => ranges.pickup_at ?? []);
  if (days.length === 0) return '';
  const [first, last] = [Math.min(...days), Math.max(...days)].map((day) => monthName(dateOf(day).slice(0, 7)));
  return first === last ? ` of ${first}` : ` of ${first} to ${last}`;
}
