// The zones as SVG. A tap picks one end of the trip, and the next tap the other.
import { airportNames, boroughNames, centreOf, type Point } from '../../../charts/map/places.js';
import type { Border } from '../../../tlc/zones/borders.js';
import type { Place } from '../../../tlc/zones/match.js';
import type { Zone } from '../../../tlc/zones/zone.js';
import { element } from '../../browser/elements.js';
import { ENDS, type End } from './choice.js';
import { areasOf, project, projected } from './geography.js';

/** Draws the map in `card`, and gives what marks the ends of a trip on it. */
export function zoneMap(
  card: HTMLElement,
  { borders, zones }: { borders: readonly Border[]; zones: readonly Zone[] },
  choose: (end: End, zone: number) => void,
) {
  const shapes = projected(borders);
  const picture = svg('svg', { role: 'img', 'aria-label': 'The taxi zones. The fields above choose them by name.' });
  const paths = shapes.map(({ id, polygons }) => {
    const outline = polygons.flat().map((ring) => `M${ring.join(' ')}Z`);
    const path = svg('path', { 'data-zone': id, d: outline.join('') });
    path.append(svg('title', {}, zones.find((zone) => zone.id === id)?.name ?? `Zone ${id}`));
    path.addEventListener('click', () => {
      choose(ENDS[next], id);
      ends[1 - next].click();
    });
    return path;
  });
  // An airport's name stands below its middle, where a pin would hide it.
  const airports = airportNames(shapes).map((name) => ({ ...name, dy: '1.2em' }));
  const names = [...boroughNames(shapes, zones), ...airports].map(({ name, align, ...at }) =>
    svg('text', { ...at, 'text-anchor': align === 'right' ? 'end' : 'middle' }, name),
  );
  const marks = svg('g', { class: 'marks' });
  picture.append(...paths, ...names, marks);

  let [next, zoom] = [0, 0];
  const areas = areasOf(shapes, zones);
  /** Labels and marks are sized by `--pixel`, so that they stay the same on the screen at any zoom. */
  const fit = () => {
    const [{ box }, { width, height }] = [areas[zoom], picture.getBoundingClientRect()];
    picture.setAttribute('viewBox', box.join(' '));
    picture.style.setProperty('--pixel', String(Math.max(box[2] / width, box[3] / height)));
  };
  const ends = chips(['start', 'end'], (at) => (next = at));
  const zooms = chips(
    areas.map(({ name }) => name),
    (at) => {
      zoom = at;
      fit();
    },
  );
  card.append(
    element('div', 'chips', 'A tap on the map sets the', ...ends),
    element('div', 'picture', picture),
    element('div', 'chips', ...zooms),
  );
  card.hidden = false;
  fit();
  new ResizeObserver(fit).observe(picture);

  const pointOf = ({ position, zone }: Place): Point | undefined => {
    const own = shapes.filter(({ id }) => id === zone.id);
    if (!position) return own.length > 0 ? centreOf(own) : undefined;
    const [x, y] = project(position.longitude, position.latitude);
    return { x, y };
  };
  return (from?: Place, to?: Place) => {
    shapes.forEach(({ id }, at) => {
      paths[at].classList.toggle('from', id === from?.zone.id);
      paths[at].classList.toggle('to', id === to?.zone.id);
    });
    const [start, end] = [from, to].map((place) => place && pointOf(place));
    marks.replaceChildren(
      ...(start && end ? [svg('line', { x1: start.x, y1: start.y, x2: end.x, y2: end.y })] : []),
      ...(start ? [pin('from', 'A', start)] : []),
      ...(end ? [pin('to', 'B', end)] : []),
    );
  };
}

function svg<Tag extends keyof SVGElementTagNameMap>(tag: Tag, attributes: Record<string, string | number>, text = '') {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.textContent = text;
  return made;
}

function pin(end: End, letter: string, { x, y }: Point): SVGElement {
  const made = svg('g', { class: end });
  made.style.transform = `translate(${x}px, ${y}px) scale(var(--pixel))`;
  made.append(svg('path', { d: 'M0 0-8.5-13A11 11 0 1 1 8.5-13Z' }), svg('text', { y: -15.5 }, letter));
  return made;
}

/** Buttons of which one is pressed: at first, the first. */
function chips(labels: string[], press: (at: number) => void): HTMLButtonElement[] {
  const buttons = labels.map((label) => element('button', '', label));
  const mark = (pressed: number) => {
    for (const [at, button] of buttons.entries()) button.setAttribute('aria-pressed', String(at === pressed));
  };
  for (const [at, button] of buttons.entries()) {
    button.addEventListener('click', () => {
      mark(at);
      press(at);
    });
  }
  mark(0);
  return buttons;
}
