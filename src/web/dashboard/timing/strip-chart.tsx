import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { formatDuration, formatValue } from '../../../base/format.ts';
import type { FeatureDescription } from '../../../protocol/index.ts';
import { cast, NEUTRAL_COLOUR, ownerOf, wildcardLabel } from '../connection/cast.ts';
import { features } from '../connection/socket.ts';
import { chartedBy, chartTime, history, MAX_LINES } from './history.ts';
import { SPAN } from './traces.ts';

const DASHES = [[], [8, 4], [2, 4], [12, 4, 2, 4]];
const AXIS = {
  stroke: '#98a2b3',
  font: '12px system-ui',
  grid: { stroke: '#252b37', width: 1 },
  ticks: { show: false },
};

interface Line extends FeatureDescription {
  label: string;
  colour: string;
  dash: number[];
}

/** A line has its dancer's colour, and a dancer's further lines are dashed. */
function linesFor(glob: string): Line[] {
  const counts = new Map<string, number>();
  return chartedBy(glob).map((feature) => {
    const owner = ownerOf(feature.path);
    const colour = owner?.colour ?? NEUTRAL_COLOUR;
    const count = counts.get(colour) ?? 0;
    counts.set(colour, count + 1);
    const label = wildcardLabel(feature.path, glob, owner);
    return { ...feature, label, colour, dash: DASHES[count % DASHES.length] };
  });
}

/** Creates the chart, and returns a function that destroys it. */
function mountChart(element: HTMLElement, lines: Line[]): () => void {
  const paths = lines.map(({ path }) => path);
  const names = history.namesOf(paths[0]);
  const [low, high] = lines[0].range;
  const isNames = lines[0].kind === 'name';
  const size = (): { width: number; height: number } => ({ width: element.clientWidth, height: element.clientHeight });
  const plot = new uPlot(
    {
      ...size(),
      pxAlign: false,
      legend: { show: false },
      cursor: { show: false },
      scales: {
        x: { time: false, range: (_, __, now) => [now - SPAN, now] },
        // Features from 0 to 1 are plotted over their whole range. Others are scaled to fit, since they mostly use a
        // small part of theirs.
        y: {
          range: (_, min, max) => {
            if (isNames) return [-0.5, names.length - 0.5];
            return min === null || (high === 1 && min >= low && max <= high)
              ? [low, high]
              : uPlot.rangeNum(Math.min(min, 0), Math.max(max, high / 100), 0.1, true);
          },
        },
      },
      axes: [
        {
          ...AXIS,
          size: 24,
          incrs: [5, 10],
          values: (_, times) => times.map((time) => (time < 0 ? '' : formatDuration(time))),
        },
        {
          ...AXIS,
          size: 60,
          space: 24,
          values: (_, ticks) => ticks.map((tick) => (isNames ? (names[tick] ?? '') : formatValue(tick))),
        },
      ],
      series: [{}, ...lines.map(({ colour, dash }) => ({ stroke: colour, dash, width: 1.5, points: { show: false } }))],
    },
    history.dataOf(paths),
    element,
  );
  let drawing = 0;
  const resizing = new ResizeObserver(() => plot.setSize(size()));
  resizing.observe(element);
  const unsubscribe = chartTime.subscribe(() => {
    drawing ||= requestAnimationFrame(() => {
      drawing = 0;
      plot.setData(history.dataOf(paths));
    });
  });
  return () => {
    unsubscribe();
    cancelAnimationFrame(drawing);
    resizing.disconnect();
    plot.destroy();
  };
}

export function StripChart({
  glob,
  title,
  children,
}: {
  glob: string;
  title: string;
  children?: ComponentChildren;
}): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const lines = useMemo(() => linesFor(glob), [glob, features.value, cast.value]);
  useEffect(
    () => (element.current && lines.length > 0 ? mountChart(element.current, lines) : undefined),
    [JSON.stringify(lines)],
  );
  return (
    <section class="card chart">
      <div class="heading">
        <h2 title={glob}>
          {title} {lines[0]?.unit && <small>{lines[0].unit}</small>}
        </h2>
        <p class="legend grow">
          {lines.length === 0 && 'Nothing matches this now.'}
          {lines.map(
            ({ path, label, colour, dash }) =>
              label && (
                <span key={path}>
                  <svg width="22" height="4" aria-hidden="true">
                    <path d="M0 2h22" stroke={colour} stroke-width="3" stroke-dasharray={dash.join()} />
                  </svg>
                  {label}
                </span>
              ),
          )}
          {lines.length === MAX_LINES && <span>At most {MAX_LINES} lines</span>}
        </p>
        {children}
      </div>
      <div class="plot" ref={element} role="img" aria-label={`${title} over the last ${SPAN} seconds`} />
    </section>
  );
}
