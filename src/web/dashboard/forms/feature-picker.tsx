import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { matcher, PLACEHOLDER } from '../../../features/core/paths.ts';
import type { FeatureDescription, FeatureValue } from '../../../protocol/index.ts';
import { Dialog } from '../components/dialog.tsx';
import { Meter } from '../components/meter.tsx';
import { LabelledSelect, type Option } from '../components/select.tsx';
import { cast } from '../connection/cast.ts';
import { features, numberAt, useSubscription, values } from '../connection/socket.ts';
import { useThrottled } from '../connection/use-throttled.ts';
import { describeFeature, describeMeasure, ownerSegmentCount } from '../text/features.ts';
import { capitalize } from '../text/labels.ts';
import { formatWithUnit } from '../text/mappings.ts';
import { featureOptions, ownerPathOf, wildcardOwnerOf } from './feature-options.ts';
import { TextInput } from './text-input.tsx';

/**
 * A row's meter displays the largest value among its matching paths. With too many matches, only the first few are
 * read.
 */
const [SAMPLED_MATCHES, MAX_MATCHES] = [2, 40];
const MAX_ROWS = 60;
const MAX_OWNERS = 200;
const INPUTS = '/input';
const PLACEHOLDERS = ['{dancer}', '{limb}', '{index}'];

interface Props {
  glob: string;
  /** Whether the signal is nested in a mapping, where a wildcard means that mapping's own dancer. */
  isNested?: boolean;
  onPick: (glob: string) => void;
}

function ownerLabel(owner: string, isNested = false): string {
  const [, branch, ...names] = owner.split('/');
  if (ownerSegmentCount(branch) === 0) return owner === INPUTS ? 'Faders and pedals' : `The ${branch}`;
  if (names.includes('*')) return `${isNested ? 'That' : 'Each'} ${branch}`;
  return `${capitalize(branch)} ${cast.value.find(({ path }) => path === owner)?.name ?? names.join(' and ')}`;
}

function Reading({
  option,
  paths,
  events,
}: {
  option: FeatureDescription;
  paths: string[];
  events: RecentEvents;
}): JSX.Element {
  const frame = useThrottled(values);
  const { kind, range, unit } = option;
  const now = (path: string): number | null => (kind === 'event' ? events.strengthOf(path) : numberAt(frame, path));
  const [top] = paths.flatMap((path) => now(path) ?? []).sort((a, b) => Math.abs(b) - Math.abs(a));
  const name = paths.map((path) => frame[path]).find((each) => typeof each === 'string');
  const words =
    top === undefined ? (name ?? '–') : unit ? formatWithUnit(top, unit) : top.toFixed(range[1] < 1 ? 4 : 2);
  // Activity uses only a small part of its range, so the square root is taken to make it visible.
  const share = top === undefined ? 0 : (top - range[0]) / (range[1] - range[0]);
  return (
    <span class="live" aria-hidden="true">
      {kind !== 'name' && <Meter share={range[0] === 0 && range[1] < 1 ? Math.sqrt(share) : share} />}
      <small>{paths.length > 0 ? words : 'no sensor has it'}</small>
    </span>
  );
}

/** Remembers the latest event on each path, and fades its value out so that a meter can display it. */
class RecentEvents {
  private readonly latest = new Map<string, { at: number; value: number }>();

  add(path: string, value: FeatureValue): void {
    this.latest.set(path, { at: performance.now(), value: Number(value) });
  }

  strengthOf(path: string): number {
    const hit = this.latest.get(path);
    return hit ? hit.value * Math.max(0, 1 - (performance.now() - hit.at) / 600) : 0;
  }
}

/** Picks the fader or pedal that moves while the picker is open. */
function useMovedInput(onPick: (path: string) => void): void {
  const first = useMemo((): { frame?: Record<string, FeatureValue> } => ({}), []);
  const known = useMemo(() => new Set(features.peek().map(({ path }) => path)), []);
  useSubscription({
    paths: [`${INPUTS}/**`],
    onMessage(message) {
      if (message.type === 'event' && message.path.startsWith(`${INPUTS}/`)) onPick(message.path);
      if (message.type !== 'frame') return;
      first.frame ??= {};
      for (const [path, value] of Object.entries(message.values)) {
        if (!path.startsWith(`${INPUTS}/`)) continue;
        if (!(path in first.frame) && known.has(path)) first.frame[path] = value;
        if (value !== (first.frame[path] ?? null)) onPick(path);
      }
    },
  });
}

function Inputs({ onPick }: Pick<Props, 'onPick'>): JSX.Element {
  useMovedInput(onPick);
  return <p class="muted">Move a fader or press a pedal, and it is picked.</p>;
}

export function FeaturePicker({ glob, isNested, onPick, onClose }: Props & { onClose: () => void }): JSX.Element {
  const owner = useSignal(glob.startsWith('/') ? ownerPathOf(glob) : '/dancer/*');
  const search = useSignal('');
  const events = useMemo(() => new RecentEvents(), []);
  const options = useMemo(() => featureOptions(features.value), [features.value]);
  const owners = useMemo(() => {
    const named = [...new Set(features.value.map(({ path }) => ownerPathOf(path)))];
    const general = ['/dancer/*', '/ensemble', ...options.map(({ path }) => ownerPathOf(path))];
    const byBranch = ['/dancer/', '/sensor/', '/pair/'].flatMap((branch) =>
      named.filter((each) => each.startsWith(branch)).slice(0, MAX_OWNERS),
    );
    return [...new Set([...general, ...byBranch])].map((each): Option => [each, ownerLabel(each, isNested)]);
  }, [options]);
  const rows = useMemo(() => {
    const [everyone, words] = [wildcardOwnerOf(owner.value), search.value.toLowerCase().split(' ')];
    return options
      .filter(({ path }) => ownerPathOf(path) === everyone || (search.value && owner.value === everyone))
      .map((option) => ({ ...option, path: option.path.replace(`${everyone}/`, `${owner.value}/`) }))
      .filter(({ path, description }) =>
        words.every((word) => `${path} ${describeMeasure(path)} ${description}`.toLowerCase().includes(word)),
      )
      .slice(0, MAX_ROWS)
      .map((option) => {
        const matches = matcher([option.path]);
        const all = features.value.flatMap(({ path }) => (matches(path) ? path : []));
        const paths = all.length > MAX_MATCHES ? all.slice(0, SAMPLED_MATCHES) : all;
        return { option, paths, subscribed: paths === all ? [option.path] : paths };
      });
  }, [options, owner.value, search.value]);
  useSubscription({
    paths: rows.flatMap(({ subscribed }) => subscribed),
    onMessage: (message) => message.type === 'event' && events.add(message.path, message.value),
  });
  return (
    <Dialog title="Pick a movement" isWide onClose={onClose}>
      <div class="fields">
        <LabelledSelect label="Whose" value={owner.value} options={owners} onChange={(to) => (owner.value = to)} />
        <label class="grow">
          Search
          <input type="search" value={search} onInput={({ currentTarget }) => (search.value = currentTarget.value)} />
        </label>
        <div class="labelled grow">
          <span aria-hidden="true">Or type a path</span>
          <TextInput label="Or type a path" maxLength={256} value={glob} onChange={(to) => to && onPick(to.trim())} />
        </div>
      </div>
      {owner.value === INPUTS && <Inputs onPick={onPick} />}
      <ul class="option-list">
        {rows.map(({ option, paths }) => (
          <li key={option.path}>
            <button
              type="button"
              title={option.path}
              aria-current={option.path === glob.replace(PLACEHOLDER, '*')}
              onClick={() => onPick(option.path)}
            >
              <span class="grow">
                <b>
                  {capitalize(search.value ? describeFeature(option.path, isNested) : describeMeasure(option.path))}
                </b>
                <small>{option.description}</small>
              </span>
              <Reading option={option} paths={paths} events={events} />
            </button>
          </li>
        ))}
      </ul>
      {rows.length === 0 && <p class="muted">No movement matches your search. Try a shorter word.</p>}
      {isNested && (
        <div class="group">
          <span class="muted">Or, as the key of a lookup table:</span>
          {PLACEHOLDERS.map((name) => (
            <button key={name} type="button" class="small" onClick={() => onPick(name)}>
              {capitalize(describeFeature(name))}
            </button>
          ))}
        </div>
      )}
    </Dialog>
  );
}

/** A button that displays a feature's description and path, and opens the picker. */
export function FeatureButton({ label, glob, isNested, onPick }: Props & { label: string }): JSX.Element {
  const isOpen = useSignal(false);
  const words = capitalize(describeFeature(glob, isNested));
  return (
    <>
      <button
        type="button"
        class="feature"
        aria-label={`${label}: ${words} ${glob}`}
        onClick={() => (isOpen.value = true)}
      >
        {words} <code>{glob}</code>
      </button>
      {isOpen.value && (
        <FeaturePicker
          glob={glob}
          isNested={isNested}
          onClose={() => (isOpen.value = false)}
          onPick={(picked) => {
            isOpen.value = false;
            onPick(picked);
          }}
        />
      )}
    </>
  );
}
