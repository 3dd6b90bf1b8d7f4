import { useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { Scale, ScaleType } from 'tonal';
import { formatCount } from '../../../base/format.ts';
import { openDialog } from '../components/dialog.tsx';
import { type Option, type OptionGroup, Select } from '../components/select.tsx';
import { change, parsedDraft } from '../config/draft.ts';
import { readConfig } from '../config/written.ts';
import { useSubscription, values } from '../connection/socket.ts';
import { status } from '../connection/status.ts';
import { describeSignal } from '../text/mappings.ts';
import { AdvanceForm } from './advance-form.tsx';
import { changeChords, heardHarmony, ownHarmony, removeHarmony, setHarmony, setKey } from './edits.ts';
import { chordChoices, ROOTS } from './theory.ts';

const MOODS = {
  major: 'bright',
  minor: 'dark',
  dorian: 'cool',
  lydian: 'floating',
  mixolydian: 'easygoing',
  phrygian: 'tense',
  'major pentatonic': 'open',
  'minor pentatonic': 'earthy',
};
const MODES: OptionGroup[] = [
  ['Common', Object.entries(MOODS).map(([mode, mood]) => [mode, `${mode} (${mood})`])],
  [
    'Other scales',
    ScaleType.names()
      .filter((name) => !(name in MOODS))
      .sort(),
  ],
];
const [REMOVE, TRIGGER] = ['remove', 'trigger'];
const BARS = [0.5, 1, 2, 4, 8];

interface Props {
  /** Undefined for the harmony of the whole show. */
  scene: string | undefined;
}

function Chords({ scene, chords, inKey }: Props & { chords: string[]; inKey: string }): JSX.Element {
  useSubscription({ paths: ['/show/*'] });
  const config = parsedDraft.value ?? {};
  const playing = status.value?.scene ?? undefined;
  const isHeard = scene === playing || (scene === undefined && !ownHarmony(config, playing));
  const present = useComputed(() => values.value['/show/chordNumber']).value;
  const choices = useMemo(() => chordChoices(inKey), [inKey]);
  const edit = (transform: (chords: string[]) => string[]): void =>
    change((text) => changeChords(text, scene, transform));
  return (
    <ol class="chords" aria-label="Chords">
      {chords.map((chord, i) => (
        <li key={i} aria-current={isHeard && present === i + 1}>
          <span aria-hidden="true">{chord}</span>
          <Select
            label={`Chord ${i + 1}`}
            value={chord}
            options={chords.length > 1 ? [[REMOVE, 'Remove this chord']] : []}
            groups={choices}
            onChange={(to) => edit((all) => all.toSpliced(i, 1, ...(to === REMOVE ? [] : [to])))}
          />
        </li>
      ))}
      <li class="add">
        <span aria-hidden="true">+</span>
        <Select
          key={chords.length}
          label="Add a chord"
          value=""
          prompt="Add a chord"
          groups={choices}
          onChange={(to) => edit((all) => [...all, to])}
        />
      </li>
    </ol>
  );
}

function Timing({ scene }: Props): JSX.Element {
  const config = parsedDraft.value ?? {};
  const own = ownHarmony(config, scene);
  const advance = own?.advance ?? (own?.bars === undefined ? config.harmony?.advance : undefined);
  const bars = own?.bars ?? config.harmony?.bars ?? 2;
  const openForm = (): void => openDialog(<AdvanceForm scene={scene} initial={advance} />);
  const options = [...new Set([...BARS, bars])].map(
    (each): Option => [
      String(each),
      `Next at each phrase, or ${each === 0.5 ? 'half a bar' : formatCount(each, 'bar')}`,
    ],
  );
  return (
    <>
      <Select
        label="The chord changes"
        class="quiet"
        value={advance ? TRIGGER : String(bars)}
        options={[...options, [TRIGGER, 'Next at a trigger…']]}
        onChange={(to) =>
          to === TRIGGER
            ? openForm()
            : change((text) => setHarmony(text, scene, { bars: Number(to), advance: undefined }))
        }
      />
      {advance && (
        <button type="button" class="summary" onClick={openForm}>
          {describeSignal(advance)}
        </button>
      )}
    </>
  );
}

/** A key and its chords, chosen by name. The chord that is playing is lit. */
export function HarmonyRows({ scene }: Props): JSX.Element {
  const config = parsedDraft.value ?? {};
  const { key, chords } = useMemo(() => heardHarmony(config, scene), [config, scene]);
  const [root, mode] = Scale.tokenize(key);
  /** Changes the root or the mode of whatever the key is by then, so that two quick changes both count. */
  const setPart = (index: number) => (to: string) =>
    change((text) =>
      setKey(
        text,
        scene,
        Scale.tokenize(heardHarmony(readConfig(text), scene).key)
          .with(index, to)
          .join(' '),
      ),
    );
  return (
    <>
      <div class="scene-row">
        <h3 class="title">Key</h3>
        <div class="group">
          <Select label="Key" value={root} options={ROOTS} onChange={setPart(0)} />
          <Select label="Mode" class="mode" value={mode} groups={MODES} onChange={setPart(1)} />
          {scene !== undefined &&
            (ownHarmony(config, scene) ? (
              <button type="button" class="summary" onClick={() => change((text) => removeHarmony(text, scene))}>
                Use the show's key
              </button>
            ) : (
              <small>The show's key. A change here is for this scene alone.</small>
            ))}
        </div>
      </div>
      <div class="scene-row">
        <h3 class="title">Chords</h3>
        <div class="group">
          <Chords scene={scene} chords={chords} inKey={key} />
          <Timing scene={scene} />
        </div>
      </div>
    </>
  );
}
