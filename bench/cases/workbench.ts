// A question of one's own: a selection's size, a grouped query over it, and a histogram of all the trips, drawn.
import { join } from 'node:path';
import { ingest, openWorkspace, writeSample } from '#lib/index.js';
import { plot, saveChart } from '#lib/notebook/index.js';
import { timed, type Case } from '../case.js';

const settings = {
  where: 'distance_miles > 2',
  months: ['2023-06', '2023-08'],
  sql: 'SELECT pickup_hour, is_weekend, median(speed_mph) AS mph FROM trips GROUP BY ALL',
  memoryBytes: 2 ** 30,
};

export default {
  title: 'A selection, a grouped query and a chart, in 1 GiB',
  readsFiles: true,
  target: 3,
  error: 'mean mph',
  script: 'workbench.py',
  peers: ['DuckDB, with no chart drawn'],
  settings,
  async prepare({ folder, rows, data, threads }) {
    const synthetic = join(folder, 'year');
    if (data.length === 0) await writeSample({ dir: synthetic, rows });
    await ingest({ out: join(folder, 'workbench'), data: data.length > 0 ? data : synthetic, threads });
  },
  async measure({ folder, threads }) {
    const { where, months, sql, memoryBytes } = settings;
    const trips = await openWorkspace({ out: join(folder, 'workbench'), threads, memoryBytes });
    // A notebook loads Arquero and Vega once, not for each question.
    await saveChart(plot(await trips.sql('SELECT 1 AS x'), { mark: 'bar', x: 'x' }), join(folder, 'first.svg'));
    const { result: speeds, time } = await timed(async () => {
      const selected = trips.where(where).between(months[0], months[1]);
      await selected.count();
      await saveChart(await plot(trips, { mark: 'histogram', x: 'fare' }), join(folder, 'fares.svg'));
      return (await selected.sql(sql)).array('mph') as number[];
    });
    await trips.close();
    return { ...time, error: speeds.reduce((sum, mph) => sum + mph) / speeds.length };
  },
} satisfies Case;
