import type { JSONPath } from 'jsonc-parser';
import type { JSX } from 'preact';
import { Chord, Note, Scale, ScaleType } from 'tonal';
import { FILE_KINDS } from '../../../mapping/audio/schema.ts';
import { DRUM_CHANNEL, SOUNDS } from '../../../mapping/sounds.ts';
import { FileChoice } from '../audio-files/file-choice.tsx';
import { Select } from '../components/select.tsx';
import { keysAt } from '../config/edit.ts';
import { valueAt } from '../config/written.ts';
import { ROOTS } from '../harmony/theory.ts';
import { KIT_GROUPS, SOUND_GROUPS, soundName } from '../instruments/names.ts';
import { PlayerChoice } from '../instruments/players.tsx';
import { noteName } from '../text/mappings.ts';
import { CurveEditor } from './curve-editor.tsx';
import { FeatureButton } from './feature-picker.tsx';
import type { FormState } from './form-state.ts';
import { itemOf, type Variant, variantsOf } from './schema.ts';
import { parseScalar, REST, TextInput } from './text-input.tsx';

/** A value in the config, with its path and schema variant. */
export interface ControlProps {
  variant: Variant;
  path: JSONPath;
  name: string;
  label: string;
  value: unknown;
  form: FormState;
}

const USUAL_SCALES = ['major', 'minor', 'major pentatonic', 'minor pentatonic', 'dorian', 'lydian', 'mixolydian'];
const SCALES = [...new Set([...USUAL_SCALES, ...ScaleType.names().sort()])];
const FOLLOWING = [
  ['key', "the scene's key"],
  ['chord', 'the present chord'],
] as const;
const CHORDS = [
  ...['major', 'minor', 'fifth', 'suspended second', 'suspended fourth', 'dominant seventh', 'major seventh'],
  ...['minor seventh', 'sixth', 'minor sixth', 'major ninth', 'minor ninth', 'diminished', 'augmented'],
];
const NOTES = Array.from({ length: 128 }, (_, note) => noteName(note));

function ScaleByName({ path, value, form }: ControlProps): JSX.Element {
  const follows = (name: unknown): boolean => FOLLOWING.some(([each]) => each === name);
  const [root, kind] = follows(value) ? ['C', String(value)] : Scale.tokenize(String(value));
  return (
    <>
      {!follows(kind) && (
        <Select label="Root" value={root} options={ROOTS} onChange={(to) => form.set(path, `${to} ${kind}`)} />
      )}
      <Select
        label="Scale"
        value={kind}
        options={FOLLOWING}
        groups={[['A scale of its own', SCALES]]}
        onChange={(to) => form.set(path, follows(to) ? to : `${root} ${to}`)}
      />
    </>
  );
}

const NoteByName = ({ path, label, value, form }: ControlProps): JSX.Element => (
  <Select
    label={label}
    value={noteName(value as string)}
    options={NOTES.map((name, note) => [name, `${name} (${note})`])}
    onChange={(to) => form.set(path, to)}
  />
);

/** A text box for a list of notes, separated by spaces. */
function Notes({ variant, path, label, value, form }: ControlProps): JSX.Element {
  const [item] = variantsOf(itemOf(variant));
  const read = (text: string): unknown[] => (text.match(/[^\s,]+/g) ?? []).map((word) => parseScalar(word, item));
  return (
    <TextInput
      label={label}
      class="grow"
      title={item.types.includes('null') ? `${REST} is a rest` : undefined}
      value={(value as unknown[]).map((note) => note ?? REST).join(' ')}
      onChange={(text) => form.set(path, read(text))}
    />
  );
}

function ChordByName(props: ControlProps): JSX.Element {
  const notes = (props.value as string[]).map(noteName);
  const spell = (kind: string, root: string): string[] => Chord.notes(kind, root).map(Note.simplify);
  const pitches = (names: string[]): string => names.map(Note.midi).join();
  const kind = CHORDS.find((each) => pitches(spell(each, notes[0])) === pitches(notes)) ?? '';
  const set = (to: string[]): void => props.form.set(props.path, to);
  return (
    <>
      <Select label="Root" value={notes[0]} options={NOTES} onChange={(root) => set(spell(kind || 'major', root))} />
      <Select
        label="Chord"
        value={kind}
        prompt="your own"
        options={CHORDS}
        onChange={(to) => set(spell(to, notes[0]))}
      />
      <Notes {...props} />
    </>
  );
}

const ProgramByName = ({ path, label, value, form }: ControlProps): JSX.Element => (
  <Select
    label={label}
    value={String(value)}
    options={SOUNDS.map(({ program, name }) => [String(program), `${program} · ${name}`])}
    onChange={(to) => form.set(path, Number(to))}
  />
);

const SoundByName = ({ path, label, value, form }: ControlProps): JSX.Element => {
  const isDrums = valueAt(form.config, path.with(-1, 'channel')) === DRUM_CHANNEL;
  return (
    <Select
      label={label}
      value={soundName(value as string, isDrums)}
      groups={isDrums ? KIT_GROUPS : SOUND_GROUPS}
      onChange={(to) => form.set(path, to)}
    />
  );
};

const AudioFile = ({ path, name, label, value, form }: ControlProps): JSX.Element => (
  <FileChoice
    label={label}
    kind={name === 'soundfont' ? 'soundfonts' : 'sounds'}
    value={String(value ?? '')}
    onChange={(to) => form.set(path, to)}
  />
);

const Players = ({ path, value, form }: ControlProps): JSX.Element => {
  const dancers = value as string[];
  return <PlayerChoice dancers={dancers} onChange={(update) => form.set(path, update(dancers))} />;
};

const OutputByName = ({ path, label, value, form }: ControlProps): JSX.Element => (
  <Select
    label={label}
    value={String(value)}
    prompt="pick an output"
    options={keysAt(form.text, ['outputs'])}
    onChange={(to) => form.set(path, to)}
  />
);

const SceneByName = ({ path, label, value, form }: ControlProps): JSX.Element => (
  <Select
    label={label}
    value={String(value)}
    prompt="pick a scene"
    options={keysAt(form.text, ['scenes'])}
    onChange={(to) => form.set(path, to)}
  />
);

const Feature = ({ path, name, label, value, form }: ControlProps): JSX.Element => (
  <FeatureButton
    label={label}
    glob={String(value)}
    // A "from" under one of these keys is a nested signal, and not the mapping's main input.
    isNested={
      name === 'from' && path.slice(0, path.indexOf('from')).some((key) => /^(to|when|probability)$/.test(`${key}`))
    }
    onPick={(glob) => form.set(path, glob)}
  />
);

const DrawnCurve = ({ path, value, form }: ControlProps): JSX.Element => (
  <CurveEditor points={value as [number, number][]} onChange={(points) => form.set(path, points)} />
);

/** Custom controls, by config key and variant shape. */
const WIDGETS: Record<string, (props: ControlProps) => JSX.Element> = {
  'from scalar': Feature,
  'publish scalar': Feature,
  'scale scalar': ScaleByName,
  'scale list': Notes,
  'note scalar': NoteByName,
  'note list': ChordByName,
  'phrases list': Notes,
  'program scalar': ProgramByName,
  'programs scalar': ProgramByName,
  'sound scalar': SoundByName,
  ...Object.fromEntries([...FILE_KINDS, 'file', 'soundfont'].map((key) => [`${key} scalar`, AudioFile])),
  'dancers list': Players,
  'output scalar': OutputByName,
  'scene scalar': SceneByName,
  'curve list': DrawnCurve,
};

export function widgetFor({ name, variant, path }: ControlProps): ((props: ControlProps) => JSX.Element) | undefined {
  // The list of phrases is an ordinary list, and each phrase in it is a line of notes.
  return path.at(-1) === 'phrases' ? undefined : WIDGETS[`${name} ${variant.shape}`];
}
