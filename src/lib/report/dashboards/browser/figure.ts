import { Error as ERRORS_ONLY, logger, parse, View, type Item } from 'vega';
import { compile } from 'vega-lite';
import { Handler } from 'vega-tooltip';
import type { Chart } from '../../../charts/chart.js';
import type { Panel, SheetRow, Sheets } from '../../../charts/dashboard/dashboard.js';
import { fitted, hasData, legendOf, subtitleOf } from '../fitted-chart.js';
import { element } from '../../browser/elements.js';

const tooltips = new Handler();

/** A panel on the page: a caption, and a chart as wide as its box. */
export class Figure {
  private readonly caption = element('figcaption', '');
  private readonly plot = element('div', 'plot');
  readonly element = element('figure', '', this.caption, this.plot);
  private view?: View;
  /** What is on show, so that a chart which a filter doesn't touch isn't drawn again. */
  private shown = '';

  constructor(
    readonly panel: Panel<Sheets>,
    private readonly onPick: (value: string) => void,
  ) {
    this.element.classList.toggle('wide', panel.wide === true);
  }

  async show(chart: Chart, picked: string | undefined): Promise<void> {
    const { picks, whenEmpty = 'Nothing matches these filters.' } = this.panel;
    const width = this.plot.clientWidth;
    const state = JSON.stringify([chart, width, picked]);
    if (state === this.shown) return;
    this.shown = state;
    const subtitle = `${subtitleOf(chart)} ${picks === undefined ? '' : 'Click a bar to filter.'}`;
    this.caption.replaceChildren(element('h2', '', chart.title), element('p', '', subtitle), legend(chart));
    this.view?.finalize();
    if (!hasData(chart)) {
      this.plot.replaceChildren(element('p', 'empty', whenEmpty));
      return;
    }
    const spec = fitted(chart, width, picks === undefined ? undefined : { field: picks, value: picked });
    // Vega-Lite warns that it won't fit the height of a bar chart, even when it is asked to fit only the width.
    const compiled = compile(spec, { logger: logger(ERRORS_ONLY) }).spec;
    if (legendOf(chart).length > 0) compiled.legends = [];
    // Drawn aside and then swapped in, so that the page doesn't jump.
    const container = element('div', '');
    this.view = new View(parse(compiled), { renderer: 'svg', container });
    this.view.tooltip(tooltips.call).hover();
    this.view.addEventListener('click', (_event, item?: Item<SheetRow | undefined> | null) => {
      const value = picks === undefined ? undefined : item?.datum?.[picks];
      if (value != null) this.onPick(String(value));
    });
    await this.view.runAsync();
    // Narrowing the plot moves the values at the bars' ends, so the fit takes a second pass.
    await this.view.resize().runAsync();
    this.plot.replaceChildren(container);
  }
}

function legend(chart: Chart): HTMLElement {
  const entries = legendOf(chart).map(({ label, color }) => {
    const entry = element('li', '', label);
    entry.style.setProperty('--series', color);
    return entry;
  });
  return element('ul', 'legend', ...entries);
}
