import { html, trusted } from '../../core/html.js';
import type { Contents, Dashboard } from '../../charts/dashboard/dashboard.js';
import { noticesHtml, type TripsKind } from '../notices.js';
import { pack } from './packing.js';
import { DASHBOARDS } from './views.js';

export const SCRIPT = 'dashboards.js';
export const STYLESHEET = 'dashboards.css';

export const pageName = ({ id }: Pick<Dashboard, 'id'>) => `${id}.html`;

/** A dashboard's page, with its data inside, since a page opened from a file can't fetch any. */
export function dashboardPage(dashboard: Dashboard, { sheets, notes }: Contents, trips: TripsKind): string {
  const { synthetic } = trips;
  // With no "<" in it, no text can end the script element.
  const data = trusted(JSON.stringify(pack(sheets)).replaceAll('<', '\\u003c'));
  const links = DASHBOARDS.map(
    (other) =>
      html`<a href="${pageName(other)}" aria-current="${other.id === dashboard.id ? 'page' : 'false'}">${other.title}</a>`,
  );
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${dashboard.title} · taxilab${synthetic ? ' (synthetic)' : ''}</title>
        <link rel="icon" href="data:," />
        <link rel="stylesheet" href="${STYLESHEET}" />
        <script src="${SCRIPT}" defer></script>
      </head>
      <body data-dashboard="${dashboard.id}" aria-busy="true">
        <header>
          <a class="brand" href="../index.html">Back to the report</a>
          <nav aria-label="Dashboards">${links}</nav>
        </header>
        <main>
          ${noticesHtml(trips)}
          <h1>${dashboard.title}</h1>
          <p class="standfirst">${dashboard.about}</p>
          ${notes.map((note) => html`<p class="note">${note}</p>`)}
          <noscript><p class="notice">This page draws its charts with JavaScript, which is turned off.</p></noscript>
          <div id="filters" role="group" aria-label="Filters"></div>
          <dl id="headlines" aria-live="polite"></dl>
          <div id="panels"></div>
        </main>
        <footer>
          The same figures, as flat CSV for Tableau, are in the workspace: <code>results/tableau/${dashboard.id}_*.csv</code>.
          ${!synthetic && 'Trip records: New York City Taxi and Limousine Commission (TLC).'}
        </footer>
        <script type="application/json" id="sheets">${data}</script>
      </body>
    </html>`.text;
}
