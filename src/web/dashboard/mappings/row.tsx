import type { JSX } from 'preact';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import type { InstanceReport } from '../../../protocol/index.ts';
import { Meter } from '../components/meter.tsx';
import { Toggle } from '../components/toggle.tsx';
import { describeMapping, formatReading, pathsOf } from '../text/mappings.ts';
import type { Entry } from './entry.ts';
import { setSwitch } from './switches.ts';

const shareOf = ({ input, range: [from, to] }: InstanceReport): number =>
  typeof input === 'number' ? (input - from) / (to - from) : input === null ? -Infinity : 1;

export function Row({
  entry,
  isSelected,
  onSelect,
}: {
  entry: Entry;
  isSelected: boolean;
  onSelect: () => void;
}): JSX.Element {
  const { report, config, title } = entry;
  const { instances } = report;
  const sentence = useMemo(() => describeMapping(config), [config]);
  const lamp = useRef<HTMLElement>(null);
  const fired = instances.reduce((sum, each) => sum + each.fired, 0);
  const seen = useRef(fired);
  useEffect(() => {
    if (fired > seen.current) lamp.current?.animate([{ opacity: 1 }, { opacity: 0 }], 400);
    seen.current = fired;
  }, [fired]);
  const top = instances.toSorted((a, b) => shareOf(b) - shareOf(a) || 0).at(0);
  return (
    <li class={report.playing ? undefined : 'inactive'} aria-current={isSelected}>
      <button type="button" class="plain about" title={pathsOf(config).join('  ')} onClick={onSelect}>
        <span class="beat">
          <i ref={lamp} />
        </span>
        <span>
          {config.name && <b>{config.name} </b>}
          {sentence}
        </span>
      </button>
      <span class="live">
        <Meter share={top ? shareOf(top) : 0} />
        <small>{top ? formatReading(config, top) : report.playing ? 'No signal' : '–'}</small>
      </span>
      {(['mute', 'solo'] as const).map((key) => {
        const name = key === 'mute' ? 'Mute' : 'Solo';
        return (
          <Toggle
            key={key}
            on={report[key]}
            label={`${name} ${title}`}
            onChange={(on) => setSwitch(key, entry.path, on)}
          >
            {name}
          </Toggle>
        );
      })}
    </li>
  );
}
