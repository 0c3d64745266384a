import { defineChart } from '#lib/charts/define-chart.js';
import { table } from '#lib/charts/table.js';
import { md } from '#lib/core/markdown.js';
import { bundleOf, markdownBundle } from '#lib/notebook/bundles.js';
import type { Bundle, Output } from '#lib/report/ipynb.js';
import { type Book, bookOf } from '#lib/report/book.js';
import type { Cover } from '#lib/report/cover.js';
import { code, notebookOf, prose } from './notebooks.js';

/** A zone's name that would be markup in HTML, Markdown or Quarto. */
export const HOSTILE = `<script>alert("x")</script> *a* | $1 $2 @fig-fares it's {{< env HOME >}} \\`;

export const shown = (bundle: Bundle): Output => ({ output_type: 'display_data', ...bundle });

/** A book of two small chapters, as if they had been run. */
export async function sampleBook(
  synthetic = false,
  { selection, cover }: { selection?: string; cover?: Cover } = {},
): Promise<Book> {
  const chart = shown(
    await bundleOf(defineChart({ title: 'Fares', alt: HOSTILE }, { data: { values: [{}] }, mark: 'point' })),
  );
  const zones = shown(await bundleOf(table([HOSTILE], { Zone: String })));
  const fares = notebookOf(
    prose('# Fares\n\nSee [the tips](07_tips.ipynb), not ![this](http://127.0.0.1:9/x.png).\n\n## By month'),
    code('await show(chart);', { label: 'fig-fares', 'fig-cap': 'Fare by month.', tags: ['summary'] }, [chart]),
    code('await show(zones);', { label: 'tbl-zones', 'tbl-cap': 'Zones.' }, [zones]),
    code('console.log(zone);', {}, [{ output_type: 'stream', name: 'stdout', text: HOSTILE }, chart]),
    code('await conclude(answer);', {}, [shown(markdownBundle(md`Fares rose by $3.`.text, { role: 'finding' }))]),
  );
  const tips = notebookOf(
    prose('# Tips\n\nCompare @fig-fares.'),
    code('await show(zones);', {}, [zones]),
    code('await optional(tips);', {}, [shown(markdownBundle('*Left out.* No tips.', { role: 'lacking' }))]),
  );
  const period = { first: '2023-01-01', last: '2023-03-31' };
  const green = { service: 'green', trips: 900, ...period, meanFare: 14.5, meanMiles: 2.5 } as const;
  const notebooks = new Map(Object.entries({ '01_fares': fares, '07_tips': tips }));
  return bookOf({ synthetic, selection, read: 1000, kept: 900, services: [green] }, notebooks, [], cover);
}
