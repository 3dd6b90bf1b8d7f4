import type { JSX } from 'preact';
import { formatCount } from '../../../base/format.ts';
import { INSTRUMENTS } from '../../../mapping/instruments/list.ts';
import { takesMidi } from '../../../mapping/outputs/kinds.ts';
import { FileChoice } from '../audio-files/file-choice.tsx';
import { ConfigSlider, PERCENT, type SliderScale } from '../components/config-slider.tsx';
import { openDialog } from '../components/dialog.tsx';
import { Select } from '../components/select.tsx';
import { Toggle } from '../components/toggle.tsx';
import { change, parsedDraft } from '../config/draft.ts';
import { setOrRemove } from '../config/edit.ts';
import { positions } from '../config/positions.ts';
import { type LocatedInstrument, readConfig, valueAt } from '../config/written.ts';
import { cast } from '../connection/cast.ts';
import { reports } from '../mappings/reports.ts';
import { setSwitch } from '../mappings/switches.ts';
import { capitalize } from '../text/labels.ts';
import { describeSignal } from '../text/mappings.ts';
import { Activity } from './activity.tsx';
import { InstrumentForm } from './form.tsx';
import { KIT_GROUPS, SOUND_GROUPS, soundOf, titleOf } from './names.ts';
import { dancerNamed, PlayerChoice } from './players.tsx';

const PAN: SliderScale = {
  min: -1,
  max: 1,
  step: 0.05,
  format: (pan) => (pan === 0 ? 'Centre' : `${pan < 0 ? 'L' : 'R'} ${Math.round(100 * Math.abs(pan))}`),
};
const OCTAVE: SliderScale = { min: -3, max: 3, step: 1, format: (octave) => `${octave > 0 ? '+' : ''}${octave}` };
const DEFAULT_DENSITY = 0.5;

interface Props {
  located: LocatedInstrument;
}

function Switches({ located: { path, config } }: Props): JSX.Element {
  const report = reports.value.find(({ id }) => id === path.join('/'));
  return (
    <>
      {(['mute', 'solo'] as const).map((key) => (
        <Toggle
          key={key}
          on={report?.[key] ?? false}
          label={`${capitalize(key)} ${titleOf(config)}`}
          onChange={(on) => setSwitch(key, path, on)}
        >
          {capitalize(key)}
        </Toggle>
      ))}
    </>
  );
}

/** Says why an instrument cannot be heard, where the reason is its players. */
function PlayerProblem({ located: { config } }: Props): JSX.Element | null {
  const { needs = 0 } = INSTRUMENTS[config.instrument];
  const absent = config.dancers?.filter((name) => !dancerNamed(name)) ?? [];
  if (absent.length > 0) return <small class="caution">Not here yet: {absent.join(', ')}</small>;
  return cast.value.length < needs ? <small class="caution">It needs {needs} dancers.</small> : null;
}

/** One instrument: who plays it, its sound, and its knobs. Every change is heard at once. */
export function InstrumentCard({ located }: Props): JSX.Element {
  const { config, path } = located;
  const instrument = INSTRUMENTS[config.instrument];
  const [title, seen] = [titleOf(config), positions.value];
  const outputs = parsedDraft.value?.outputs ?? {};
  const hasSound = takesMidi(outputs[config.output]?.type);
  const openForm = (): void => openDialog(<InstrumentForm path={path} seen={seen} />);
  const update = <Value,>(key: string, next: (before: Value) => unknown): void =>
    change(
      (text) => {
        const at = [...seen.require(path), key];
        return setOrRemove(text, at, next(valueAt(readConfig(text), at) as Value));
      },
      { keepsPositions: true },
    );

  function knob(key: 'volume' | 'density' | 'pan' | 'octave', scale: SliderScale, fallback: number): JSX.Element {
    const value = config[key] ?? fallback;
    return (
      <div class="knob">
        <span aria-hidden="true">{capitalize(key)}</span>
        {typeof value === 'number' ? (
          <ConfigSlider label={capitalize(key)} path={[...path, key]} value={value} scale={scale} />
        ) : (
          <button
            type="button"
            class="summary"
            aria-label={`${capitalize(key)} follows ${describeSignal(value)}`}
            onClick={openForm}
          >
            Follows {describeSignal(value)}
          </button>
        )}
      </div>
    );
  }

  return (
    <section class="card instrument" aria-label={title}>
      <div class="heading">
        <h3 class="grow" title={instrument.about}>
          {title}
          {Object.keys(outputs).length > 1 && <small> to {config.output}</small>}
        </h3>
        <Switches located={located} />
        <button type="button" aria-label={`More for ${title}`} onClick={openForm}>
          More
        </button>
      </div>
      <Activity id={path.join('/')} isContinuous={config.instrument === 'loop' || config.instrument === 'grains'} />
      <PlayerChoice dancers={config.dancers} onChange={(next) => update('dancers', next)} />
      <PlayerProblem located={located} />
      <div class="knobs">
        {instrument.playsFiles && (
          <div class="knob">
            <span aria-hidden="true">{capitalize(config.instrument)}</span>
            {Array.isArray(config.file) ? (
              <button type="button" class="summary" onClick={openForm}>
                {formatCount(config.file.length, 'file')}
              </button>
            ) : (
              <FileChoice label="File" value={config.file ?? ''} onChange={(file) => update('file', () => file)} />
            )}
          </div>
        )}
        {hasSound && !instrument.playsFiles && (
          <div class="knob">
            <span aria-hidden="true">Sound</span>
            <Select
              label="Sound"
              value={soundOf(config)}
              prompt="One for each style"
              groups={instrument.isDrums ? KIT_GROUPS : SOUND_GROUPS}
              onChange={(sound) => update('sound', () => sound)}
            />
          </div>
        )}
        {knob('volume', PERCENT, hasSound ? instrument.volume : 1)}
        {knob('density', PERCENT, DEFAULT_DENSITY)}
        {!instrument.isDrums && knob('octave', OCTAVE, 0)}
        {hasSound && knob('pan', PAN, instrument.pan)}
      </div>
    </section>
  );
}
