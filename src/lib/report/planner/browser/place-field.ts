// A text field that suggests places, as ARIA's combobox.
import { suggestPlaces, type Place } from '../../../tlc/zones/match.js';
import type { Zone } from '../../../tlc/zones/zone.js';
import { byId, element } from '../../browser/elements.js';

const MOST_OPTIONS = 7;

/** Text that gives a place again. Zones that share a name are told apart by their IDs. */
const textOf = ({ position, label, zone }: Place) => (position ? label : String(zone.id));

/** Where a place is, for beside its name. */
function whereIs({ zone, position }: Place): string {
  const parts = [position && zone.name, zone.borough];
  return parts.filter((part) => part && !['Unknown', 'EWR', 'Outside of NYC'].includes(part)).join(', ');
}

/**
 * Calls `choose` with each text that the rider settles on.
 * @returns What shows the place that was understood or, failing that, the text that was given.
 */
export function placeField(id: string, zones: readonly Zone[], choose: (text: string) => void) {
  const [input, list, note] = [byId(id) as HTMLInputElement, byId(`${id}-options`), byId(`${id}-note`)];
  let options: Place[] = [];
  let active = -1;
  let isEdited = false;

  const offer = (places: Place[], at = -1) => {
    [options, active] = [places, at];
    list.replaceChildren(
      ...places.map((place, index) => {
        const item = element('li', '', place.label, element('small', '', whereIs(place)));
        item.id = `${id}-option-${index}`;
        item.setAttribute('role', 'option');
        item.setAttribute('aria-selected', String(index === at));
        item.addEventListener('click', () => {
          settle(textOf(place));
        });
        return item;
      }),
    );
    list.hidden = places.length === 0;
    input.setAttribute('aria-expanded', String(!list.hidden));
    if (at < 0) input.removeAttribute('aria-activedescendant');
    else input.setAttribute('aria-activedescendant', `${id}-option-${at}`);
  };
  const suggestions = () => suggestPlaces(zones, input.value).slice(0, MOST_OPTIONS);
  const settle = (text: string) => {
    isEdited = false;
    offer([]);
    choose(text);
  };
  const finish = () => {
    if (active >= 0) settle(textOf(options[active]));
    else if (isEdited) settle(input.value.trim());
    else offer([]);
  };

  input.addEventListener('focus', () => {
    input.select();
  });
  input.addEventListener('input', () => {
    isEdited = true;
    note.textContent = '';
    offer(suggestions());
  });
  input.addEventListener('blur', finish);
  // A press on an option must not take the focus, which would close the list before the click.
  list.addEventListener('mousedown', (event) => {
    event.preventDefault();
  });
  input.addEventListener('keydown', (event) => {
    if (event.key === 'Enter') finish();
    else if (event.key === 'Escape') offer([]);
    else if (event.key === 'ArrowDown' || event.key === 'ArrowUp') {
      const places = options.length > 0 ? options : suggestions();
      const next = event.key === 'ArrowDown' ? active + 1 : Math.max(active, 0) - 1 + places.length;
      offer(places, places.length > 0 ? next % places.length : -1);
    } else return;
    event.preventDefault();
  });

  return (text: string, place?: Place) => {
    if (!isEdited) input.value = place?.label ?? text;
    input.setAttribute('aria-invalid', String(text !== '' && !place));
    note.textContent = place ? whereIs(place) : '';
  };
}
