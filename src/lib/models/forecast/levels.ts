// The usual counts of one series, learnt a day at a time: seasonal smoothing (Winters, 1960) that discounts odd days.
import { type CalendarDay, repeatsOf } from './calendar.js';
import { sum } from './counts.js';
import { poolProfile, shrunk, WeekMean } from './week-mean.js';

/** In the level, each day counts this many times as much as the next. */
const DAILY_DECAY = 0.85;
/** The counts that it takes for a series' level or drift to stand apart from the whole's. */
const STRENGTH = 30;
/** The powers to which a recent change of level is expected to last. That of a time of day is a half. */
const LASTS = { whole: 0.85, own: 0.7 };
/** The departure from the usual, as a logarithm, at which a day counts half. */
const TOLERANCE = { nearHoliday: 0.15, whole: 0.6, own: 1.5 };
const DAY_OFF_WEIGHT = 0.1;
/** After so many odd days in a row, away from holidays, they are the new level. A series may host a fortnight's event. */
const LONGEST_SPELL = { whole: 3, own: 16 };
/** `usual` is as it was expected this many days before, which is about the middle of a week's forecast. */
const USUAL_LEAD = 3;

export class Levels {
  /** The counts so far, as on a clock that never changes, and with short gaps filled. */
  readonly seen: Float32Array;
  /** What each step would have held on an ordinary day. */
  readonly usual: Float32Array;
  /** How much each day counts, from 0 for one that is not known to 1 for an ordinary one. */
  readonly weights: Float32Array;
  /** Means with a shorter and a longer memory than the profile's. */
  readonly quick: WeekMean;
  readonly long: WeekMean;
  /** For workdays and then weekends, how each time of day has lately run against the level. */
  private readonly drift: Float64Array;
  /** The same, and the level, as far as they are expected to last. */
  private readonly lasting: Float64Array;
  /** The faded sums of the counts, laid out as `drift` is, and of each weekday's weights. */
  private readonly recent: Float64Array;
  private readonly recentExpected: Float64Array;
  private readonly recentWeights = new Float64Array(7);
  private readonly mean: WeekMean;
  /** A week's counts, as they have been over the last few months. */
  private readonly profile: Float64Array;
  /** The last week or two against the profile. */
  private level = 1;
  private today = 0;
  private oddDays = 0;

  /** @param whole The levels of the sum of all series, which must learn each day first. A thin series leans on them. */
  constructor(
    readonly counts: Float32Array,
    readonly slots: number,
    readonly calendar: readonly CalendarDay[],
    private readonly whole?: Levels,
  ) {
    this.seen = new Float32Array(counts.length);
    this.usual = new Float32Array((calendar.length + USUAL_LEAD + 1) * slots).fill(NaN);
    this.weights = new Float32Array(calendar.length);
    this.profile = new Float64Array(7 * slots).fill(NaN);
    [this.drift, this.lasting, this.recent, this.recentExpected] = [0, 1, 2, 3].map(() => new Float64Array(2 * slots));
    [this.quick, this.mean, this.long] = [0.6, 0.9, 0.97].map((decay) => new WeekMean(slots, decay));
  }

  /** What an ordinary day would now hold. NaN until that weekday has been seen. */
  expected(weekday: number, slot: number): number {
    return this.profile[weekday * this.slots + slot] * this.lasting[this.partOf(weekday) + slot];
  }

  driftAt(weekday: number, slot: number): number {
    return this.drift[this.partOf(weekday) + slot];
  }

  learnNextDay(): void {
    const { slots, calendar, usual } = this;
    const day = this.today++;
    const values = this.seen.subarray(day * slots, (day + 1) * slots);
    let known = 0;
    for (let slot = 0, at = day * slots; slot < slots; slot++, at++) {
      const count = this.counts[at] / (repeatsOf(calendar[day], slot, slots) || NaN);
      if (count >= 0) known++;
      values[slot] = count >= 0 ? count : usual[at] || 0;
    }
    this.weights[day] = 2 * known > slots ? this.weightOf(day, sum(values)) : 0;
    for (const mean of [this.quick, this.mean, this.long]) mean.add(calendar[day].weekday, values, this.weights[day]);
    poolProfile(this.mean, this.profile, this.whole?.profile);
    this.updateLevel(calendar[day].weekday, values, this.weights[day]);
    const later = this.today + USUAL_LEAD;
    const weekday = (calendar[0].weekday + later) % 7;
    for (let slot = 0; slot < slots; slot++) usual[later * slots + slot] = this.expected(weekday, slot);
  }

  private partOf(weekday: number): number {
    return weekday >= 5 ? this.slots : 0;
  }

  /** A day counts less the further it departs from the usual, beyond chance. So Christmas doesn't drag January down. */
  private weightOf(day: number, total: number): number {
    const { slots, whole } = this;
    const { closure, near } = this.calendar[day];
    const actual = total + 1;
    const usual = sum(this.usual, day * slots, (day + 1) * slots) + 1;
    const tolerance = whole ? TOLERANCE.own : near ? TOLERANCE.nearHoliday : TOLERANCE.whole;
    const departure = Math.log(actual / usual) ** 2 / (tolerance ** 2 + 16 / Math.min(actual, usual)) || 0;
    if (!near) this.oddDays = departure > 0.5 ? this.oddDays + 1 : 0;
    const hasLasted = this.oddDays > LONGEST_SPELL[whole ? 'own' : 'whole'];
    return (whole ? whole.weights[day] : closure >= 2 ? DAY_OFF_WEIGHT : 1) / (hasLasted ? 1 : 1 + departure);
  }

  private updateLevel(weekday: number, values: Float32Array, weight: number): void {
    const { slots, profile, whole, recent: actual, recentWeights, drift, lasting } = this;
    for (let at = 0; at < 2 * slots; at++) actual[at] *= DAILY_DECAY;
    for (let slot = 0; slot < slots; slot++) actual[this.partOf(weekday) + slot] += weight * values[slot];
    // What today's profile would have given on the same days, at the same weights.
    const expected = this.recentExpected.fill(0);
    for (let each = 0; each < 7; each++) {
      const faded = (recentWeights[each] = DAILY_DECAY * recentWeights[each] + (each === weekday ? weight : 0));
      for (let slot = 0, at = this.partOf(each); faded > 0 && slot < slots; slot++, at++) {
        expected[at] += faded * profile[each * slots + slot];
      }
    }
    this.level = shrunk(sum(actual), sum(expected), whole?.level ?? 1, STRENGTH);
    const shared = whole?.level ?? this.level;
    const scale = shared ** LASTS.whole * (this.level / shared) ** LASTS.own;
    for (let at = 0; at < 2 * slots; at++) {
      drift[at] = shrunk(actual[at], expected[at] * this.level, whole?.drift[at] ?? 1, STRENGTH);
      lasting[at] = scale * Math.sqrt(drift[at]);
    }
  }
}
