import { classOf } from './shared-array.js';

const MOST_ITEMS = 3;
const MOST_CHARACTERS = 40;

/** Any value in a few words on one line, for a message. */
export function brief(value: unknown): string {
  if (typeof value !== 'object' || value === null) return briefItem(value);
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'an invalid date' : value.toISOString();
  const name = ['Array', 'Object'].includes(classOf(value)) ? '' : `${classOf(value)} `;
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    const first = Array.prototype.slice.call(value, 0, MOST_ITEMS + 1) as unknown[];
    return `${name}[${listed(first.map(briefItem))}]`;
  }
  const fields = Object.entries(value).slice(0, MOST_ITEMS + 1);
  return `${name}{${listed(fields.map(([key, item]) => `${shortened(key)}: ${briefItem(item)}`))}}`;
}

function listed(items: string[]): string {
  return items.length === 0 ? '' : ` ${items.map((item, at) => (at < MOST_ITEMS ? item : '…')).join(', ')} `;
}

function briefItem(value: unknown): string {
  if (typeof value === 'string') return `'${shortened(value)}'`;
  if (typeof value === 'bigint') return `${value}n`;
  return Object(value) === value ? `[${classOf(value)}]` : String(value);
}

function shortened(text: string): string {
  return text.slice(0, MOST_CHARACTERS).replace(/\p{Cc}/gu, ' ') + (text.length > MOST_CHARACTERS ? '…' : '');
}
