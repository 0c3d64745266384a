import { parse, View, type Item } from 'vega';
import { compile } from 'vega-lite';
import { Handler } from 'vega-tooltip';
import type { Chart } from '../../charts/chart.js';
import type { Panel, SheetRow, Sheets } from '../dashboard.js';
import { fitted, hasData, subtitleOf } from '../fitted-chart.js';
import { element } from './elements.js';

const tooltips = new Handler();

/** A panel on the page: a heading, and a chart as wide as its box. */
export class Figure {
  private readonly heading = element('h2', '');
  private readonly subtitle = element('p', '');
  private readonly plot = element('div', 'plot');
  readonly element = element('figure', '', element('figcaption', '', this.heading, this.subtitle), this.plot);
  private view?: View;
  /** The specification on show, so that a chart which a filter doesn't touch isn't drawn again. */
  private shown = '';

  constructor(
    readonly panel: Panel<Sheets>,
    private readonly onPick: (value: string) => void,
  ) {
    this.element.classList.toggle('wide', panel.wide === true);
  }

  async show(chart: Chart, picked: string | undefined): Promise<void> {
    const { picks } = this.panel;
    const spec = fitted(chart, this.plot.clientWidth, picks === undefined ? undefined : { field: picks, value: picked });
    const text = JSON.stringify([chart.title, spec]);
    if (text === this.shown) return;
    this.shown = text;
    this.heading.textContent = chart.title;
    this.subtitle.textContent = `${subtitleOf(chart)} ${picks === undefined ? '' : 'Click a mark to filter.'}`.trim();
    this.view?.finalize();
    if (!hasData(chart)) {
      this.plot.replaceChildren(element('p', 'empty', this.panel.whenEmpty ?? 'Nothing matches these filters.'));
      return;
    }
    // Drawn aside and then swapped in, so that the page doesn't jump.
    const container = element('div', '');
    this.view = new View(parse(compile(spec).spec), { renderer: 'svg', container, hover: true });
    this.view.tooltip(tooltips.call);
    this.view.addEventListener('click', (_event, item?: Item<SheetRow | undefined> | null) => {
      const value = picks === undefined ? undefined : item?.datum?.[picks];
      if (value != null) this.onPick(String(value));
    });
    await this.view.runAsync();
    this.plot.replaceChildren(container);
  }
}
