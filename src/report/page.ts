import { formatCount, formatDuration, formatValue } from '../base/format.ts';
import { dancerColours, HEAT_GRADIENT } from '../base/palette.ts';
import type { Marker } from '../protocol/index.ts';
import { areaChart, heatMap, histogram, lineChart, timeAxis, timeSpans } from './charts.ts';
import type { Span } from './cue-spans.ts';
import { MIN_DROPOUT } from './dropouts.ts';
import { Html, html } from './html.ts';
import { MAX_PAIRS, type PairRecord, type Rehearsal } from './rehearsal.ts';
import { STYLESHEET } from './stylesheet.ts';

/** Each dancer's colour, in the order shown. */
type Colours = Map<string, string>;

const row = (label: Html | string, figure: Html, note: Html | string = ''): Html =>
  html`<div class="row"><div>${label}</div>${figure}<div>${note}</div></div>`;
const nameLabel = (name: string, colours: Colours): Html =>
  html`<span class="name"><i style="background:${colours.get(name) ?? ''}"></i><bdi>${name}</bdi></span>`;
const percent = (share: number): string => `${Math.round(100 * share || 0)}%`;

function dancerRows(
  { dancers, duration }: Rehearsal,
  colours: Colours,
): { activity: Html[]; hits: Html[]; leading: Html[]; top: number } {
  const all = [...colours].flatMap(([name, colour]) => {
    const record = dancers.get(name);
    return record
      ? [{ ...record, name, colour, columns: record.strip.columns(duration).map((each) => each ?? [0, 0, 0]) }]
      : [];
  });
  const top = Math.max(...all.map(({ columns }) => Math.max(...columns.map(([activity]) => activity))));
  const hardest = Math.max(...all.map(({ columns }) => Math.max(...columns.map(([, , hit]) => hit))));
  return {
    top,
    hits: all.map(({ name, colour, columns, hits }) =>
      row(
        nameLabel(name, colours),
        areaChart(
          columns.map(([, , hit]) => Math.sqrt(hit / hardest) || 0),
          colour,
          'ticks',
        ),
        html`<small>${formatCount(hits, 'hit')}, ${formatValue((60 * hits) / (duration || 1))} a minute</small>`,
      ),
    ),
    activity: all.map(({ name, colour, columns, solo }) =>
      row(
        nameLabel(name, colours),
        areaChart(
          columns.map(([activity]) => Math.sqrt(Math.max(activity, 0) / top) || 0),
          colour,
        ),
        solo > 0 ? html`<small>solo for ${formatValue(solo)} s</small>` : '',
      ),
    ),
    leading: all
      .toSorted((a, b) => b.led - a.led)
      .map(({ name, colour, columns, led }) =>
        row(
          nameLabel(name, colours),
          areaChart(
            columns.map(([, leads]) => leads),
            colour,
            'band',
          ),
          led > 0 ? `led for ${formatValue(led)} s` : html`<small>never led</small>`,
        ),
      ),
  };
}

function tempoSection({ tempo, tempos, duration }: Rehearsal, axis: Html): Html {
  if (tempos.size === 0) return html`<section><h2>Tempo</h2><p>The dancing had no steady pulse.</p></section>`;
  const secondsWithPulse = [...tempos.values()].reduce((sum, time) => sum + time);
  const [[usual]] = [...tempos].sort(([, a], [, b]) => b - a);
  const [low, high] = [
    10 * Math.ceil(Math.min(...tempos.keys()) / 10) - 10,
    10 * Math.floor(Math.max(...tempos.keys()) / 10) + 10,
  ];
  const shares = tempo
    .columns(duration)
    .map((each) => (each && each[1] >= 0.5 ? (each[0] / each[1] - low) / (high - low) : null));
  const scale = html`<div class="scale short"><span>${high} bpm</span><span>${low} bpm</span></div>`;
  return html`<section><h2>Tempo</h2><p>A pulse for ${percent(Math.min(1, secondsWithPulse / duration))} of the take, most often ${usual} bpm.</p>${row(scale, lineChart(shares))}${axis}</section>`;
}

const markerSection = (markers: Marker[]): Html | false =>
  markers.length > 0 &&
  html`<section><h2>Markers</h2><p>Each marker's number appears under every chart.</p><ol>${markers.map(({ time, name }) => html`<li><small>${formatDuration(time)}</small> <bdi>${name}</bdi></li>`)}</ol></section>`;

function cueSection({ cues: { scenes, holds }, duration }: Rehearsal, axis: Html): Html | false {
  const spanRow = (name: string, given: Span[], colour?: string): Html => {
    const spans = given.map((span) => span.map((time) => Math.min(time, duration)));
    const seconds = spans.reduce((sum, [from, to]) => sum + to - from, 0);
    const when = spans.length > 1 ? `${spans.length} times` : `from ${formatDuration(Math.round(spans[0][0]))}`;
    const note = html`<small>${when}, for ${formatValue(seconds)} s</small>`;
    return row(html`<bdi class="name">${name}</bdi>`, timeSpans(spans, duration, colour), note);
  };
  const rows = [...scenes].map(([name, spans]) => spanRow(name, spans, '#cfe0ff'));
  if (holds.length > 0) rows.push(spanRow('Held', holds));
  return (
    rows.length > 0 &&
    html`<section><h2>Cues</h2><p>The scenes that played, and any holds, as they were recorded.</p>${rows}${axis}</section>`
  );
}

function pairSummary({ a, b, reach, histogram: times }: PairRecord, duration: number): string {
  const alike = times.reduce((sum, time) => sum + time, 0);
  if (alike === 0) return 'never alike';
  const commonest = times.indexOf(Math.max(...times));
  const lag = Math.round(reach * ((2 * commonest) / (times.length - 1) - 1));
  const usual = lag === 0 ? 'together' : `${lag > 0 ? a : b} ahead by ${Math.abs(lag)} ms`;
  return `alike for ${percent(Math.min(1, alike / duration))} of the take; most often ${usual}`;
}

function pairFigure(pair: PairRecord, duration: number, colours: Colours, axis: Html): Html {
  const { a, b, reach, heat } = pair;
  const scale = html`<div class="scale"><span>${Math.round(reach)} ms<br>${a} ahead</span><span>0</span><span>${b} ahead<br>${Math.round(reach)} ms</span></div>`;
  return html`<h3>${nameLabel(a, colours)} and ${nameLabel(b, colours)} <small>${pairSummary(pair, duration)}</small></h3>
${row(scale, heatMap(heat.columns(duration), heat.rows, `Cross-covariance of ${a} and ${b}`), histogram(pair.histogram))}${axis}`;
}

function dropoutRows({ dropouts, duration }: Rehearsal): Html[] {
  return [...dropouts.sensors].flatMap(([id, { first, last, gaps, count, total, longest }]) => {
    const [startsLate, endsEarly, lost] = [first > 1, last < duration - 1, dropouts.lost(id)];
    const notes = [
      count > 0 &&
        (count > 1
          ? `${count} times, ${formatValue(total)} s in all, at most ${formatValue(longest)} s`
          : `once, for ${formatValue(total)} s`),
      startsLate && `starts at ${formatDuration(first)}`,
      endsEarly && `ends at ${formatDuration(last)}`,
      lost > 0 && `${lost} samples lost`,
    ].filter(Boolean);
    const silences = [...(startsLate ? [[0, first]] : []), ...gaps, ...(endsEarly ? [[last, duration]] : [])];
    return notes.length > 0
      ? row(
          html`<bdi class="name">${id}</bdi>`,
          timeSpans(silences, duration),
          html`<small>${notes.join('; ')}</small>`,
        )
      : [];
  });
}

/** The report as one HTML page, which has no scripts and loads no other files. */
export function reportPage(rehearsal: Rehearsal, files: string[], markers: Marker[] = []): string {
  const { duration, dancers, pairs, sync, dropouts, hasMorePairs } = rehearsal;
  const colours = dancerColours(dancers.keys());
  const { activity, hits, leading, top } = dancerRows(rehearsal, colours);
  const axis = row('', timeAxis(duration, markers));
  const sensorsWithDropouts = dropoutRows(rehearsal);
  const title = files.slice(0, 3).join(', ') + (files.length > 3 ? ` and ${files.length - 3} more` : '');
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="content-security-policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>Rehearsal: ${title}</title><style>${new Html(STYLESHEET)}</style></head><body>
<h1>Rehearsal: ${title}</h1><p>Length ${formatDuration(Math.round(duration))} · dancers: ${dancers.size} · sensors: ${dropouts.sensors.size}</p>
${markerSection(markers)}
${cueSection(rehearsal, axis)}
<section><h2>Activity</h2><p>All dancers share one square-root scale, up to ${formatValue(top)}.</p>${activity}
${
  dancers.size > 1 &&
  row(
    'Sync',
    areaChart(
      sync.columns(duration).map((each) => each?.[0] ?? 0),
      '#98a2b3',
    ),
    html`<small>full height is unison</small>`,
  )
}${axis}</section>
${dancers.size > 1 && html`<section><h2>Who led</h2><p>The dancer whom the largest group followed. Unison has no leader.</p>${leading}${axis}</section>`}
${tempoSection(rehearsal, axis)}
<section><h2>Hits</h2><p>Strikes, stamps and landings. A taller mark means harder hits, or more of them.</p>${hits}${axis}</section>
<section><h2>Sensor dropouts</h2><p>Silences over ${1000 * MIN_DROPOUT} ms, and lost samples. ${sensorsWithDropouts.length > 0 ? `Sensors affected: ${sensorsWithDropouts.length} of ${dropouts.sensors.size}.` : 'There were none.'}</p>${sensorsWithDropouts}${sensorsWithDropouts.length > 0 && axis}</section>
${pairs.size > 0 && html`<section><h2>Lag</h2><p>How alike each pair moved at each lag, from unlike <i class="ramp" style="background:${HEAT_GRADIENT}"></i> to alike. The histogram beside it is the time spent at each lag.${hasMorePairs && ` These are the first ${MAX_PAIRS} pairs.`}</p>${[...pairs.values()].map((pair) => pairFigure(pair, duration, colours, axis))}</section>`}
</body></html>
`.text;
}
