// How well the words that a person gives fit a name.

/** Something that can be asked for by name. */
export interface Named {
  name: string;
  /** May be added to the name, but can't stand for it. */
  borough: string;
}

/** TLC abbreviates these words in some names and not in others. */
const ABBREVIATIONS = new Map([
  ['sq', 'square'],
  ['st', 'saint'],
  ['mt', 'mount'],
  ['ft', 'fort'],
]);

/** Words that are part of too many of the city's places to mean any one of them. */
const COMMON = new Set(
  wordsOf(
    'avenue bridge bronx brooklyn building cathedral center city club downtown field garden hall harbor hospital ' +
      'library manhattan market memorial museum nyc park place plaza queens river station street terminal town valley',
  ),
);

/** A word this long is seldom another by a slip. */
const TELLING_LETTERS = 7;

type Fits = (word: string, own: string) => boolean;

const same: Fits = (word, own) => own === word;
const begins: Fits = (word, own) => own.startsWith(word);
const nearly: Fits = (word, own) => own.startsWith(word) || oneSlipApart(word, own);

export function wordsOf(text: string): string[] {
  const plain = text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\p{M}'’]/gu, '');
  return (plain.match(/[\p{L}\p{N}]+/gu) ?? []).map((word) => ABBREVIATIONS.get(word) ?? word);
}

/** Those that pass the strictest test that any passes. */
export function bestMatches<Entry extends Named>(entries: readonly Entry[], words: string[]): Entry[] {
  if (words.length === 0) return [];
  const whole = words.join('');
  const covers = (text: string, fits: Fits) => words.every((word) => wordsOf(text).some((own) => fits(word, own)));
  const tests: ((entry: Named) => boolean)[] = [
    ({ name }) => wordsOf(name).join('') === whole,
    ({ name, borough }) => wordsOf(`${name} ${borough}`).join('') === whole,
    ({ name }) => wordsOf(name).sort().join() === [...words].sort().join(),
    ({ name }) => covers(name, same),
    ({ name, borough }) => covers(`${name} ${borough}`, begins),
    ({ name }) => wordsOf(name).join('').includes(whole),
    ({ name, borough }) => covers(`${name} ${borough}`, nearly),
  ];
  return tests.map((test) => entries.filter(test)).find((found) => found.length > 0) ?? [];
}

export function isWholeName({ name, borough }: Named, words: string[]): boolean {
  return [name, `${name} ${borough}`].some((text) => wordsOf(text).join('') === words.join(''));
}

/**
 * Whether the words leave little doubt that they mean this name, or one of the names that slashes part in it. Many
 * places that taxilab doesn't know fit some zone loosely: Queens College fits College Point, and NoHo fits SoHo.
 */
export function isStrongMatch({ name, borough }: Named, words: string[]): boolean {
  const own = wordsOf(name);
  const parts = name.split('/').map(wordsOf);
  const inBorough = (word: string) => wordsOf(borough).some((part) => nearly(word, part));
  const given = words.filter((word) => own.some((part) => nearly(word, part)) || !inBorough(word));
  const whole = given.join('');
  const isOpening = (part: string[]) => part.join('').startsWith(whole);
  // The first letter is seldom the slip.
  const fits: Fits = (word, part) => nearly(word, part) && word[0] === part[0];
  const isAllOf = (part: string[]) => part.every((each) => given.some((word) => fits(word, each)));

  if (isWholeName({ name, borough }, words) || parts.some((part) => part.join('') === whole)) return true;
  if (whole.length < 3 || given.every((word) => COMMON.has(word))) return false;
  const isQualified = given.length < words.length;
  if (isQualified && given[0] !== words[0]) return parts.some(isAllOf);
  if (parts.some(isOpening)) return true;
  if (!given.every((word) => own.some((part) => fits(word, part)))) return false;
  if (parts.some(isAllOf)) return true;
  const isExact = given.every((word) => own.some((part) => (given.length > 1 ? begins : same)(word, part)));
  // Another ending makes another word: Atlantis is not Atlantic Terminal.
  const isTelling = (word: string) =>
    word.length >= TELLING_LETTERS &&
    own.some((part) => part.startsWith(word) || (fits(word, part) && part.slice(0, -1) !== word.slice(0, -1)));
  return isExact || given.some(isTelling);
}

/** Those that share a word with what was given, the likeliest first. A rare word counts for more than a common one. */
export function likeliest<Entry extends Named>(entries: readonly Entry[], words: string[]): Entry[] {
  if (words.length === 0) return [];
  const names = entries.map(({ name }) => wordsOf(name));
  const scores = entries.map(() => 0);
  for (const word of words) {
    const weights = names.map((own) =>
      [same, begins, nearly].reduce((sum, fits) => sum + Number(own.some((part) => fits(word, part))), 0),
    );
    const rarity = Math.log(1 + entries.length / (1 + weights.filter(Boolean).length));
    weights.forEach((weight, at) => (scores[at] += Math.sqrt(weight) * rarity));
  }
  return entries
    .map((entry, at) => ({ entry, score: scores[at] * (nearly(words[0], names[at].at(0) ?? '') ? 1.1 : 1) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .map(({ entry }) => entry);
}

/** One letter changed, added or dropped, or two swapped. The shortest words must be exact. */
function oneSlipApart(a: string, b: string): boolean {
  if (Math.max(a.length, b.length) < 4) return false;
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const restEqual = (skipA: number, skipB: number) => a.slice(at + skipA) === b.slice(at + skipB);
  const swapped = a[at] === b[at + 1] && a[at + 1] === b[at];
  return restEqual(1, 1) || restEqual(1, 0) || restEqual(0, 1) || (swapped && restEqual(2, 2));
}
