import { ZONE } from '../codes.js';
import { chance, jitter, oneOf } from './draws.js';
import { hasDirt, recordedMoney } from './journeys.js';
import type { Step } from './journeys.js';

const SALES_TAX = 0.08875;
const BLACK_CAR_FUND = 0.0275;
const CONGESTION_SURCHARGE = 2.75;
const AIRPORT_FEE = 2.5;

/** The steps that price a journey as an app would, with no meter. The last gives the columns of TLC's FHVHV file. */
export function forHireSteps(): Step[] {
  const flag = (holds: string) => `if(${holds}, 'Y', 'N')`;
  const secondsBefore = (seconds: string) => `recorded_pickup_at - to_seconds(ceil(${seconds}))`;
  return [
    {
      is_uber: chance('company', 0.72),
      wait: `50 * ${jitter('wait', 0.7)}`,
      surge: `if(hour BETWEEN 16 AND 19 OR hour BETWEEN 7 AND 8, 1.1, 1) * if(is_airport, 1.15, 1) * ${jitter('surge', 0.18)}`,
    },
    { fare: `if(${hasDirt('noFare')}, 0, round(greatest(7, (3 + 1.65 * miles + 0.66 * seconds / 60) * surge), 2))` },
    {
      hvfhs_license_num: "if(is_uber, 'HV0003', 'HV0005')",
      dispatching_base_num: "if(is_uber, 'B00001', 'B00002')",
      originating_base_num: "if(is_uber, 'B00001', NULL)",
      request_datetime: secondsBefore(`wait + 200 * ${jitter('approach', 0.5)}`),
      on_scene_datetime: `if(is_uber, ${secondsBefore('wait')}, NULL)`,
      pickup_datetime: 'recorded_pickup_at',
      dropoff_datetime: 'recorded_dropoff_at',
      PULocationID: 'pickup',
      DOLocationID: 'dropoff',
      trip_miles: 'recorded_miles',
      trip_time: 'finish - start',
      base_passenger_fare: recordedMoney('fare'),
      tolls: recordedMoney('toll'),
      bcf: recordedMoney(`${BLACK_CAR_FUND} * (fare + toll)`),
      sales_tax: recordedMoney(
        `if(dropoff = ${ZONE.newark} OR dropoff = ${ZONE.outside}, 0, ${SALES_TAX} * (fare + toll))`,
      ),
      congestion_surcharge: recordedMoney(`if(manhattan_ends > 0, ${CONGESTION_SURCHARGE}, 0)`),
      airport_fee: recordedMoney(`if(is_airport, ${AIRPORT_FEE}, 0)`),
      tips: recordedMoney(
        `if(${chance('tips', '0.14 + 0.05 * manhattan_ends + if(is_airport, 0.2, 0)')},
          ${oneOf('tip', ['0.15 * fare', 0.3], ['0.2 * fare', 0.25], [`ceil(0.14 * fare * ${jitter('own tip', 0.4)})`])}, 0)`,
      ),
      driver_pay: recordedMoney('greatest(5.4, 0.68 * fare, 1.31 * miles + 0.56 * seconds / 60)'),
      shared_request_flag: flag(chance('shared', 0.025)),
      shared_match_flag: flag(chance('shared', 0.01)),
      access_a_ride_flag: flag(chance('access', 0.001)),
      wav_request_flag: flag(chance('wheelchair', 0.002)),
      wav_match_flag: flag(chance('wheelchair', 0.07)),
    },
  ];
}
