import type { Trip } from '../../support/silver.js';

const trip = (miles: number, fare: number, minutes: number, dropoff = 237): Trip => ({
  distance_miles: miles,
  fare,
  duration_min: minutes,
  pickup_zone_id: 236,
  dropoff_zone_id: dropoff,
});

const repeat = (times: number, make: (wobble: number) => Trip) =>
  Array.from({ length: times }, (_, at) => make((at % 5) - 2));

/** 100 hops, 60 rides and 40 flat-fare runs to JFK, each kind spread evenly about its mean; and a meter left running. */
export const THREE_KINDS: readonly Trip[] = [
  ...repeat(100, (wobble) => trip(1 + wobble / 10, 8 + wobble / 2, 6 + wobble)),
  ...repeat(60, (wobble) => trip(8 + wobble / 10, 36 + wobble / 2, 28 + wobble)),
  ...repeat(40, (wobble) => trip(18 + wobble / 10, 70, 50 + wobble, 132)),
  trip(1, 8, 600),
];
