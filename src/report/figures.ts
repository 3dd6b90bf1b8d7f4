import { PNG } from 'pngjs';
import { axisTicks, formatDuration } from '../base/format.ts';
import { paintHeat } from '../base/palette.ts';
import type { Marker } from '../base/protocol-files.ts';
import type { Seconds } from '../base/units.ts';
import { type Html, html } from './html.ts';

const HISTOGRAM_BINS = 41;

const fixed = (value: number): number => Number(value.toFixed(4));

/** A picture that is stretched to its place, and drawn in a unit square. */
const square = (kind: string, content: Html | Html[]): Html =>
  html`<svg class="${kind}" viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true">${content}</svg>`;

export function timeAxis(duration: Seconds, markers: Marker[]): Html {
  const unit = duration > 300 ? 60 : 1;
  const ticks = axisTicks(0, duration / unit, 8)
    .filter(Number.isInteger)
    .map((tick) => tick * unit);
  const at = (time: Seconds, text: string): Html =>
    html`<span style="left:${fixed(100 * Math.min(1, time / duration))}%">${text}</span>`;
  const flags =
    markers.length > 0 && html`<div class="axis flags">${markers.map(({ time }, i) => at(time, `▲${i + 1}`))}</div>`;
  return html`<div><div class="axis">${ticks.map((time) => at(time, formatDuration(time)))}</div>${flags}</div>`;
}

/** @param shares From 0 to 1, evenly over time. */
export function area(shares: number[], colour: string, kind = 'area'): Html {
  const steps = shares.map((share, i) => `V${fixed(1 - share)}H${fixed((i + 1) / shares.length)}`);
  return square(kind, html`<path fill="${colour}" d="M0 1${steps}V1z"/>`);
}

/** @param shares From 0 to 1, evenly over time, with gaps. */
export function line(shares: (number | null)[]): Html {
  const steps = shares.map((share, i) =>
    share === null ? '' : `M${fixed(i / shares.length)} ${fixed(1 - share)}h${fixed(1 / shares.length)}`,
  );
  return square('line', html`<path d="${steps}"/>`);
}

/** Marks for stretches of time. The shortest is still wide enough to see. */
export const spans = (stretches: number[][], duration: Seconds): Html =>
  square(
    'band',
    stretches.map(
      ([from, to]) =>
        html`<rect fill="#ff6b73" x="${fixed(from / duration)}" width="${fixed(Math.max((to - from) / duration, 0.002))}" height="1"/>`,
    ),
  );

/** The last row of each column is drawn at the top. */
export function heatMap(columns: (number[] | null)[], rows: number, label: string): Html {
  const png = new PNG({ width: columns.length, height: rows });
  columns.forEach((column, x) => {
    // Fewer shades make a far smaller file.
    for (let y = 0; y < rows; y++)
      paintHeat(png.data, y * png.width + x, Math.round(24 * (column?.[rows - 1 - y] ?? 0)) / 24);
  });
  const data = PNG.sync.write(png, { filterType: 0, deflateStrategy: 0 }).toString('base64');
  return html`<img alt="${label}" src="data:image/png;base64,${data}">`;
}

/** On its side, to share the heat map's axis of lag. */
export function histogram(times: Float64Array): Html {
  const bins = new Array<number>(HISTOGRAM_BINS).fill(0);
  for (const [i, time] of times.entries()) bins[Math.floor(((i + 0.5) * HISTOGRAM_BINS) / times.length)] += time;
  const most = Math.max(...bins) || 1;
  const steps = bins.reverse().map((time, i) => `H${fixed(time / most)}V${fixed((i + 1) / HISTOGRAM_BINS)}`);
  return square('histogram', html`<path fill="#cfe0ff" d="M0 0${steps}H0z"/>`);
}
