import type { Filter } from '../../../charts/dashboard/dashboard.js';
import { element } from '../../browser/elements.js';

/** A filter's drop-down menu. */
export class Menu {
  private readonly select = element('select', '');
  readonly element: HTMLElement;

  constructor(
    readonly filter: Filter,
    onChoose: (value: string | undefined) => void,
  ) {
    this.select.name = filter.field;
    this.select.addEventListener('change', () => {
      onChoose(this.select.value || undefined);
    });
    this.element = element('label', '', element('span', '', filter.label), this.select);
  }

  show(options: readonly string[], chosen: string | undefined): void {
    const all = this.filter.all === undefined ? [] : [new Option(this.filter.all, '')];
    this.select.replaceChildren(...all, ...options.map((option) => new Option(option, option)));
    this.select.value = chosen ?? '';
  }
}
