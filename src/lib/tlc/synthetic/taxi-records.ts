import { PAYMENT, RATE, ZONE } from '../codes.js';
import { meterFareSql, tariffSql } from '../tariff.js';
import { chance, jitter, oneOf } from './draws.js';
import { hasDirt, recordedMoney } from './journeys.js';
import type { Step } from './journeys.js';

const STATE_TAX = 0.5;
const IMPROVEMENT_SURCHARGE = 1;
const CONGESTION_SURCHARGE = { yellow: 2.5, green: 2.75 };
const AIRPORT_FEE = "if(pickup_at < TIMESTAMP '2023-04-01', 1.25, 1.75)";

const LAYOUTS = {
  yellow:
    'VendorID tpep_pickup_datetime tpep_dropoff_datetime passenger_count trip_distance RatecodeID store_and_fwd_flag ' +
    'PULocationID DOLocationID payment_type fare_amount extra mta_tax tip_amount tolls_amount improvement_surcharge ' +
    'total_amount congestion_surcharge Airport_fee',
  green:
    'VendorID lpep_pickup_datetime lpep_dropoff_datetime store_and_fwd_flag RatecodeID PULocationID DOLocationID ' +
    'passenger_count trip_distance fare_amount extra mta_tax tip_amount tolls_amount ehail_fee improvement_surcharge ' +
    'total_amount payment_type trip_type congestion_surcharge',
};

/** The steps that price a journey by the tariff. The last gives the columns of TLC's file for the service. */
export function taxiSteps(service: 'yellow' | 'green'): Step[] {
  const isGreen = service === 'green';
  const columns = recordedColumns(isGreen);
  const unit = tariffSql('unitCharge');
  const initial = tariffSql('initialCharge');
  const isRush = 'NOT is_weekend AND hour BETWEEN 16 AND 19';
  return [
    {
      rate: `CASE WHEN ${chance('negotiated', isGreen ? 0.02 : 0.005)} THEN ${RATE.negotiated}
        WHEN dropoff = ${ZONE.newark} THEN ${RATE.newark}
        WHEN dropoff = ${ZONE.outside} THEN ${RATE.suburbs}
        WHEN manhattan_ends = 1 AND (pickup = ${ZONE.jfk} OR dropoff = ${ZONE.jfk}) THEN ${RATE.jfk}
        ELSE ${RATE.standard} END`,
      payment: oneOf(
        'payment',
        [PAYMENT.card, isGreen ? 0.66 : 0.8],
        [PAYMENT.noCharge, 0.006],
        [PAYMENT.dispute, 0.008],
        [PAYMENT.cash],
      ),
    },
    { meter: meterFareSql({ miles: 'miles', minutes: '(seconds / 60)', rateCode: `${RATE.standard}` }) },
    // Beyond the city line the meter runs double.
    { units: `round((meter - ${initial}) / ${unit} * ${jitter('meter', 0.025)} * if(rate = ${RATE.suburbs}, 1.3, 1))` },
    {
      fare: `CASE WHEN ${hasDirt('noFare')} THEN 0
        WHEN rate = ${RATE.jfk} THEN ${tariffSql('jfkFlatFare')}
        WHEN rate = ${RATE.negotiated} THEN ceil(meter * 1.15 * ${jitter('haggle', 0.25)})
        ELSE ${initial} + ${unit} * units + if(rate = ${RATE.newark}, ${tariffSql('newarkSurcharge')}, 0) END`,
      extra: `CASE WHEN rate = ${RATE.negotiated} THEN 0
        WHEN rate = ${RATE.jfk} THEN if(${isRush}, ${tariffSql('jfkRushExtra')}, 0)
        WHEN ${isRush} THEN ${tariffSql('rushExtra')}
        WHEN hour >= 20 OR hour < 6 THEN ${tariffSql('nightExtra')} ELSE 0 END
        + if(pickup = ${ZONE.laGuardia} OR dropoff = ${ZONE.laGuardia}, ${tariffSql('laGuardiaSurcharge')}, 0)`,
      tax: `if(rate = ${RATE.newark} OR rate = ${RATE.negotiated}, 0, ${STATE_TAX})::DOUBLE`,
      congestion: `if(manhattan_ends > 0 AND ${chance('congestion', isGreen ? 0.4 : 0.97)}, ${CONGESTION_SURCHARGE[service]}, 0)::DOUBLE`,
      airport: `${isGreen ? 0 : `if(from_airport, ${AIRPORT_FEE}, 0)`}::DOUBLE`,
    },
    { bill: `fare + extra + tax + toll + congestion + airport + ${IMPROVEMENT_SURCHARGE}` },
    {
      tip: `if(payment = ${PAYMENT.card}, round(${oneOf(
        'tip',
        ['0.2 * bill', 0.52],
        ['0.25 * bill', 0.1],
        ['0.3 * bill', 0.03],
        [0, isGreen ? 0.1 : 0.05],
        [`ceil(0.1 * bill * ${jitter('own tip', 0.4)})`],
      )}, 2), 0)`,
    },
    Object.fromEntries(LAYOUTS[service].split(' ').map((name) => [name, columns[name.replace(/^[tl]pep_/, '')]])),
  ];
}

function recordedColumns(isGreen: boolean): Step {
  const detail = (value: string, type = 'BIGINT') => `if(${hasDirt('noDetails')}, NULL, ${value})::${type}`;
  const passengers = oneOf('passengers', [1, 0.75], [2, 0.15], [3, 0.035], [4, 0.02], [0, 0.015], [5, 0.018], [6]);
  return {
    VendorID: oneOf('vendor', [1, 0.26], [2]),
    pickup_datetime: 'recorded_pickup_at',
    dropoff_datetime: 'recorded_dropoff_at',
    passenger_count: detail(passengers),
    trip_distance: 'recorded_miles',
    RatecodeID: detail('rate'),
    store_and_fwd_flag: detail(`if(${chance('stored', 0.005)}, 'Y', 'N')`, 'VARCHAR'),
    PULocationID: 'pickup',
    DOLocationID: 'dropoff',
    payment_type: isGreen ? detail('payment') : `coalesce(${detail('payment')}, ${PAYMENT.flexFare})`,
    trip_type: detail(`if(rate = ${RATE.negotiated}, 2, 1)`),
    fare_amount: recordedMoney('fare'),
    extra: recordedMoney('extra'),
    mta_tax: recordedMoney('tax'),
    tip_amount: recordedMoney('tip'),
    tolls_amount: recordedMoney('toll'),
    ehail_fee: 'NULL::DOUBLE',
    improvement_surcharge: recordedMoney(`${IMPROVEMENT_SURCHARGE}`),
    total_amount: recordedMoney('bill + tip'),
    congestion_surcharge: detail(recordedMoney('congestion'), 'DOUBLE'),
    Airport_fee: detail(recordedMoney('airport'), 'DOUBLE'),
  };
}
