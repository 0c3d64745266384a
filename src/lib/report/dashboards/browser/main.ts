// The script of every dashboard page. It reads the sheets from the page, and keeps the filters in the address.
import type { Headline } from '../../../charts/dashboard/dashboard.js';
import { hasData } from '../fitted-chart.js';
import { unpack, type PackedSheets } from '../packing.js';
import { narrow, optionsOf, settle, type Selection } from '../filtering.js';
import { DASHBOARDS } from '../views.js';
import { byId, element } from '../../browser/elements.js';
import { Figure } from './figure.js';
import { Menu } from './menu.js';

const [dashboard] = DASHBOARDS.filter(({ id }) => id === document.body.dataset.dashboard);
const sheets = unpack(JSON.parse(byId('sheets').textContent) as PackedSheets);
let selection: Selection = new Map();
let drawing = Promise.resolve();

// What the data can't fill is left out; the page's notes say why.
const unfilled = new Set(
  dashboard.headlines(sheets).flatMap(({ label, values }) => (values.length === 0 ? [label] : [])),
);
const menus = dashboard.filters
  .filter((filter) => optionsOf(sheets, selection, filter).length > 0)
  .map(
    (filter) =>
      new Menu(filter, (value) => {
        choose(filter.field, value);
      }),
  );
const figures = dashboard.panels
  .filter((panel) => hasData(panel.draw(sheets)))
  .map(
    (panel) =>
      new Figure(panel, (value) => {
        if (panel.picks !== undefined) choose(panel.picks, selection.get(panel.picks) === value ? undefined : value);
      }),
  );
const reset = element('button', '', 'Reset');

function choose(field: string, value: string | undefined): void {
  const others = [...selection].filter(([other]) => other !== field);
  select(new Map(value === undefined ? others : [...others, [field, value]]));
}

function select(wanted: Selection): void {
  selection = settle(sheets, dashboard.filters, wanted);
  history.replaceState(null, '', `#${new URLSearchParams([...selection]).toString()}`);
  redraw();
}

function redraw(): void {
  document.body.ariaBusy = 'true';
  const latest = drawing.then(draw).catch(reportError);
  drawing = latest;
  void latest.then(() => {
    if (drawing === latest) document.body.ariaBusy = 'false';
  });
}

async function draw(): Promise<void> {
  for (const menu of menus) {
    // A menu lists all that the menus before it allow, so that no choice shuts another out of reach.
    const earlier = new Set(menus.slice(0, menus.indexOf(menu)).map(({ filter }) => filter.field));
    const context = new Map([...selection].filter(([field]) => earlier.has(field)));
    menu.show(optionsOf(sheets, context, menu.filter), selection.get(menu.filter.field));
  }
  const chosen = narrow(sheets, selection);
  const headlines = dashboard.headlines(chosen).filter(({ label }) => !unfilled.has(label));
  byId('headlines').replaceChildren(...headlines.map(card));
  for (const figure of figures) {
    const { picks } = figure.panel;
    const picked = picks === undefined ? undefined : selection.get(picks);
    await figure.show(figure.panel.draw(picked === undefined ? chosen : narrow(sheets, selection, picks)), picked);
  }
}

function card({ label, values }: Headline): HTMLElement {
  const lines = values.map(({ value, name = '' }) =>
    element('dd', '', element('strong', '', value), ' ', element('span', '', name)),
  );
  const shown = lines.length > 0 ? lines : [element('dd', '', element('strong', '', '–'))];
  return element('div', lines.length > 1 ? 'several' : '', element('dt', '', label), ...shown);
}

const selectFromAddress = () => {
  select(new Map(new URLSearchParams(location.hash.slice(1))));
};

reset.addEventListener('click', () => {
  select(new Map());
});
if (menus.length > 0) byId('filters').append(...menus.map((menu) => menu.element), reset);
byId('panels').append(...figures.map((figure) => figure.element));
addEventListener('hashchange', selectFromAddress);
addEventListener('resize', redraw);
selectFromAddress();
