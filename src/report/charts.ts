import { PNG } from 'pngjs';
import { axisTicks, formatDuration } from '../base/format.ts';
import { paintHeat } from '../base/palette.ts';
import type { Seconds } from '../base/units.ts';
import type { Marker } from '../protocol/index.ts';
import { type Html, html } from './html.ts';

const HISTOGRAM_BINS = 41;

const round4 = (value: number): number => Number(value.toFixed(4));

/** An SVG that is drawn in a unit square, and stretched to fill its place on the page. */
const unitSvg = (className: string, content: Html | Html[]): Html =>
  html`<svg class="${className}" viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true">${content}</svg>`;

export function timeAxis(duration: Seconds, markers: Marker[]): Html {
  const unit = duration > 300 ? 60 : 1;
  const ticks = axisTicks(0, duration / unit, 8)
    .filter(Number.isInteger)
    .map((tick) => tick * unit);
  const label = (time: Seconds, text: string): Html =>
    html`<span style="left:${round4(100 * Math.min(1, time / duration))}%">${text}</span>`;
  const markerRow =
    markers.length > 0 &&
    html`<div class="axis markerRow">${markers.map(({ time }, i) => label(time, `▲${i + 1}`))}</div>`;
  return html`<div><div class="axis">${ticks.map((time) => label(time, formatDuration(time)))}</div>${markerRow}</div>`;
}

/** @param heights Values from 0 to 1, evenly spaced in time. */
export function areaChart(heights: number[], colour: string, className = 'area'): Html {
  const steps = heights.map((height, i) => `V${round4(1 - height)}H${round4((i + 1) / heights.length)}`);
  return unitSvg(className, html`<path fill="${colour}" d="M0 1${steps}V1z"/>`);
}

/** @param heights Values from 0 to 1, evenly spaced in time. A null leaves a gap. */
export function lineChart(heights: (number | null)[]): Html {
  const steps = heights.map((height, i) =>
    height === null ? '' : `M${round4(i / heights.length)} ${round4(1 - height)}h${round4(1 / heights.length)}`,
  );
  return unitSvg('line', html`<path d="${steps}"/>`);
}

/** Marks intervals of time. Each has a minimum width, so that a short one is still visible. */
export const timeSpans = (intervals: number[][], duration: Seconds, colour = '#ff6b73'): Html =>
  unitSvg(
    'band',
    intervals.map(
      ([from, to]) =>
        html`<rect fill="${colour}" x="${round4(from / duration)}" width="${round4(Math.max((to - from) / duration, 0.002))}" height="1"/>`,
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

/** The histogram is drawn sideways, so that it shares the heat map's lag axis. */
export function histogram(times: Float64Array): Html {
  const bins = new Array<number>(HISTOGRAM_BINS).fill(0);
  for (const [i, time] of times.entries()) bins[Math.floor(((i + 0.5) * HISTOGRAM_BINS) / times.length)] += time;
  const tallest = Math.max(...bins) || 1;
  const steps = bins.reverse().map((time, i) => `H${round4(time / tallest)}V${round4((i + 1) / HISTOGRAM_BINS)}`);
  return unitSvg('histogram', html`<path fill="#cfe0ff" d="M0 0${steps}H0z"/>`);
}
