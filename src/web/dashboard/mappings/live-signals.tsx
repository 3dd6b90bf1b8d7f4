import type { JSX } from 'preact';
import { formatValue } from '../../../base/format.ts';
import type { MappingConfig } from '../../../mapping/schema.ts';
import type { InstanceReport } from '../../../protocol/index.ts';
import { DancerLabel } from '../components/dancer-label.tsx';
import { Toggle } from '../components/toggle.tsx';
import { change } from '../config/draft.ts';
import { setOrRemove } from '../config/edit.ts';
import { positions } from '../config/positions.ts';
import { NEUTRAL_COLOUR, ownerOf, wildcardLabel } from '../connection/cast.ts';
import { describeSignal, formatReading } from '../text/mappings.ts';
import type { Entry } from './entry.ts';
import { inputHandles, outputHandles, thresholdHandles } from './handles.ts';
import { historyOf } from './reports.ts';
import { Scope, type Trace } from './scope.tsx';
import { setSwitch } from './switches.ts';
import { KINDS, kindOf, sendsList } from './targets.ts';

const MAX_READINGS = 6;

/** An instance's key is either its feature's path or the values of its placeholders. */
function labelOfInstance(key: string, { from }: MappingConfig): { name: string; colour: string } {
  const owner = ownerOf(key) ?? ownerOf(`/dancer/${key}`) ?? ownerOf(`/sensor/${key}`);
  return { name: wildcardLabel(key, String(from), owner) || 'Now', colour: owner?.colour ?? NEUTRAL_COLOUR };
}

/** Plots a mapping's live signals, with its ranges and thresholds as draggable lines. */
export function LiveSignals({ entry }: { entry: Entry }): JSX.Element {
  const { report, config, path } = entry;
  const { instances } = report;
  const history = historyOf(report.id);
  const tracesOf = (read: (instance: InstanceReport) => unknown): Trace[] =>
    instances.map(({ key }, i) => ({
      key,
      colour: labelOfInstance(key, config).colour,
      points: history.map((then) => {
        const point = then[i]?.key === key ? read(then[i]) : null;
        return typeof point === 'number' ? point : null;
      }),
    }));
  const seen = positions.value;
  const set = (key: string, value: unknown): void =>
    change((text) => setOrRemove(text, seen.require([...path, key]), value), { keepsPositions: true });

  const first = instances.at(0);
  if (!first)
    return (
      <p class="signals muted">
        No sensor provides this movement yet. Check that the sensor is on, and its signal will appear here.
      </p>
    );
  const isNumeric = !config.lookup && !history.some((then) => then.some(({ input }) => typeof input === 'string'));
  const isList = sendsList(config);
  // An automatic range always runs from low to high, so it cannot replace an inverted range.
  const mayLearn = !Array.isArray(config.in) || config.in[0] < config.in[1];
  const threshold = (['above', 'below'] as const).find((key) => config[key] !== undefined);
  const middle = Number(formatValue((first.range[0] + first.range[1]) / 2));
  return (
    <div class="signals">
      {isNumeric && (
        <>
          <Scope
            name={isList ? 'Input: the first of the list' : 'Input'}
            traces={tracesOf(({ input }) => input)}
            handles={inputHandles(entry, first)}
          />
          <div class="group">
            {mayLearn && (
              <Toggle on={config.in === 'auto'} onChange={(on) => set('in', on ? 'auto' : first.range)}>
                Learn the range
              </Toggle>
            )}
            {config.in === 'auto' && (
              <Toggle on={report.freeze} onChange={(on) => setSwitch('freeze', path, on)}>
                Freeze
              </Toggle>
            )}
            {!KINDS[kindOf(config.to)].isContinuous && !isList && (
              <Toggle
                on={threshold !== undefined}
                onChange={(on) => set(threshold ?? 'above', on ? middle : undefined)}
              >
                Threshold
              </Toggle>
            )}
          </div>
        </>
      )}
      <Scope name="Output" traces={tracesOf(({ value }) => value)} handles={outputHandles(entry)} />
      <p class="legend instances">
        {instances.slice(0, MAX_READINGS).map((instance) => (
          <span key={instance.key}>
            <DancerLabel {...labelOfInstance(instance.key, config)} /> {formatReading(config, instance)}
          </span>
        ))}
      </p>
      {[config.when ?? []].flat().map((condition, i) => {
        const handles = thresholdHandles(condition, [...path, 'when', ...(Array.isArray(config.when) ? [i] : [])]);
        const name = `Only while: ${describeSignal(condition, true)}`;
        return (
          handles.length > 0 && (
            <Scope key={i} name={name} traces={tracesOf(({ when }) => when?.[i])} handles={handles} />
          )
        );
      })}
    </div>
  );
}
