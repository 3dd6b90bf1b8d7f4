import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { FeatureDescription, FeatureValue } from '../../../base/protocol.ts';
import { matcher, PLACEHOLDER } from '../../../features/core/paths.ts';
import { cast } from '../link/cast.ts';
import { useSlowed } from '../link/slowed.ts';
import { features, numberAt, useInterest, values } from '../link/socket.ts';
import { LabelledChoice, type Option } from '../parts/choice.tsx';
import { Dialog } from '../parts/dialog.tsx';
import { Meter } from '../parts/meter.tsx';
import { featureWords, meaningOf, ownersIn } from '../words/features.ts';
import { capital } from '../words/keys.ts';
import { readable } from '../words/sentences.ts';
import { everyoneIn, offersOf, ownerIn } from './offers.ts';
import { Typed } from './typed.tsx';

/** A row's meter shows the strongest of its matches, or of the first few where there are too many. */
const [FEW, TOO_MANY] = [2, 40];
const MAX_ROWS = 60;
const MAX_OWNERS = 200;
const INPUTS = '/input';
const OWN_NAMES = ['{dancer}', '{limb}', '{index}'];

interface Props {
  glob: string;
  /** Within a mapping, where a wildcard is the mapping's own dancer. */
  isInner?: boolean;
  onPick: (glob: string) => void;
}

function ownerWords(owner: string, isInner = false): string {
  const [, branch, ...names] = owner.split('/');
  if (ownersIn(branch) === 0) return owner === INPUTS ? 'Faders and pedals' : `The ${branch}`;
  if (names.includes('*')) return `${isInner ? 'That' : 'Each'} ${branch}`;
  return `${capital(branch)} ${cast.value.find(({ path }) => path === owner)?.name ?? names.join(' and ')}`;
}

function Reading({ offer, paths, hits }: { offer: FeatureDescription; paths: string[]; hits: Hits }): JSX.Element {
  const frame = useSlowed(values);
  const { kind, range, unit } = offer;
  const now = (path: string): number | null => (kind === 'event' ? hits.strengthOf(path) : numberAt(frame, path));
  const [top] = paths.flatMap((path) => now(path) ?? []).sort((a, b) => Math.abs(b) - Math.abs(a));
  const name = paths.map((path) => frame[path]).find((each) => typeof each === 'string');
  const words = top === undefined ? (name ?? '–') : unit ? readable(top, unit) : top.toFixed(range[1] < 1 ? 4 : 2);
  // Activity fills a small part of its range, and would hardly move a meter.
  const share = top === undefined ? 0 : (top - range[0]) / (range[1] - range[0]);
  return (
    <span class="live" aria-hidden="true">
      {kind !== 'name' && <Meter share={range[0] === 0 && range[1] < 1 ? Math.sqrt(share) : share} />}
      <small>{paths.length > 0 ? words : 'not in this cast'}</small>
    </span>
  );
}

/** Events, each fading for a moment so that a meter can show it. */
class Hits {
  private readonly latest = new Map<string, { at: number; value: number }>();

  take(path: string, value: FeatureValue): void {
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
  useInterest({
    paths: [`${INPUTS}/**`],
    hear(message) {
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
  return <p class="quiet">Move a fader or press a pedal, and it is picked.</p>;
}

export function FeaturePicker({ glob, isInner, onPick, onClose }: Props & { onClose: () => void }): JSX.Element {
  const owner = useSignal(glob.startsWith('/') ? ownerIn(glob) : '/dancer/*');
  const search = useSignal('');
  const hits = useMemo(() => new Hits(), []);
  const offers = useMemo(() => offersOf(features.value), [features.value]);
  const owners = useMemo(() => {
    const named = [...new Set(features.value.map(({ path }) => ownerIn(path)))];
    const general = ['/dancer/*', '/ensemble', ...offers.map(({ path }) => ownerIn(path))];
    const byBranch = ['/dancer/', '/sensor/', '/pair/'].flatMap((branch) =>
      named.filter((each) => each.startsWith(branch)).slice(0, MAX_OWNERS),
    );
    return [...new Set([...general, ...byBranch])].map((each): Option => [each, ownerWords(each, isInner)]);
  }, [offers]);
  const rows = useMemo(() => {
    const [everyone, words] = [everyoneIn(owner.value), search.value.toLowerCase().split(' ')];
    return offers
      .filter(({ path }) => ownerIn(path) === everyone || (search.value && owner.value === everyone))
      .map((offer) => ({ ...offer, path: offer.path.replace(`${everyone}/`, `${owner.value}/`) }))
      .filter(({ path, description }) =>
        words.every((word) => `${path} ${meaningOf(path)} ${description}`.toLowerCase().includes(word)),
      )
      .slice(0, MAX_ROWS)
      .map((offer) => {
        const matches = matcher([offer.path]);
        const all = features.value.flatMap(({ path }) => (matches(path) ? path : []));
        const paths = all.length > TOO_MANY ? all.slice(0, FEW) : all;
        return { offer, paths, asked: paths === all ? [offer.path] : paths };
      });
  }, [offers, owner.value, search.value]);
  useInterest({
    paths: rows.flatMap(({ asked }) => asked),
    hear: (message) => message.type === 'event' && hits.take(message.path, message.value),
  });
  return (
    <Dialog title="Pick a movement" isWide onClose={onClose}>
      <div class="fields">
        <LabelledChoice label="Whose" value={owner.value} options={owners} onChange={(to) => (owner.value = to)} />
        <label class="grow">
          Search
          <input type="search" value={search} onInput={({ currentTarget }) => (search.value = currentTarget.value)} />
        </label>
        <div class="labelled grow">
          <span aria-hidden="true">Or type a path</span>
          <Typed label="Or type a path" maxLength={256} value={glob} onChange={(to) => to && onPick(to.trim())} />
        </div>
      </div>
      {owner.value === INPUTS && <Inputs onPick={onPick} />}
      <ul class="offers">
        {rows.map(({ offer, paths }) => (
          <li key={offer.path}>
            <button
              type="button"
              title={offer.path}
              aria-current={offer.path === glob.replace(PLACEHOLDER, '*')}
              onClick={() => onPick(offer.path)}
            >
              <span class="grow">
                <b>{capital(search.value ? featureWords(offer.path, isInner) : meaningOf(offer.path))}</b>
                <small>{offer.description}</small>
              </span>
              <Reading offer={offer} paths={paths} hits={hits} />
            </button>
          </li>
        ))}
      </ul>
      {rows.length === 0 && <p class="quiet">Nothing is called that. Try a shorter word.</p>}
      {isInner && (
        <div class="group">
          <span class="quiet">Or, for a table:</span>
          {OWN_NAMES.map((name) => (
            <button key={name} type="button" class="small" onClick={() => onPick(name)}>
              {capital(featureWords(name))}
            </button>
          ))}
        </div>
      )}
    </Dialog>
  );
}

/** A feature by its meaning, with its path beneath. */
export function FeatureButton({ label, glob, isInner, onPick }: Props & { label: string }): JSX.Element {
  const isOpen = useSignal(false);
  const words = capital(featureWords(glob, isInner));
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
          isInner={isInner}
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
