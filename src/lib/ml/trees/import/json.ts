import { LIMITS, type Reading } from './reading.js';

/** Parsed, each of these takes many times its characters. A tree has about 20 lists and 30 texts, and a node 10 numbers. */
const MOST = { lists: 25 * LIMITS.trees, texts: 40 * LIMITS.trees, values: 12 * LIMITS.nodes };
const MAX_NESTING = 16;

/** JSON whose size is measured before it is parsed. Python's bare NaN and Infinity are taken too, the first as null. */
export function parseJson(text: string, reading: Reading): unknown {
  const found = { lists: 0, texts: 0, values: 0 };
  const parts: string[] = [];
  let [copied, depth] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === ',') found.values++;
    else if (character === ']' || character === '}') depth--;
    else if (character === '[' || character === '{') {
      found.lists++;
      if (++depth > MAX_NESTING) throw reading.damaged(`its JSON is nested more than ${MAX_NESTING} deep`);
    } else if (character === '"') {
      found.texts++;
      for (at++; at < text.length && text[at] !== '"'; at++) if (text[at] === '\\') at++;
    } else if (character === 'N' || character === 'I') {
      const [word, standIn] = character === 'N' ? ['NaN', 'null'] : ['Infinity', '1e999'];
      if (!text.startsWith(word, at) || ++found.texts > MOST.texts) break;
      parts.push(text.slice(copied, at), standIn);
      copied = at + word.length;
    }
  }
  for (const what of ['lists', 'texts', 'values'] as const) {
    if (found[what] > MOST[what]) throw reading.tooMany(`${what} in its JSON`, MOST[what]);
  }
  try {
    return JSON.parse(parts.join('') + text.slice(copied));
  } catch {
    throw reading.damaged('its JSON is cut short or malformed');
  }
}
