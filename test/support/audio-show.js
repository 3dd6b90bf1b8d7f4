import { BUILT_IN_FONT, parsePresetKey, soundKey } from '../../src/audio/commands.ts';
import { OfflineMixer } from '../../src/audio/offline.ts';
import { decodeSound } from '../../src/audio/prepare/decode.ts';
import { Engine } from '../../src/engine/engine.ts';
import { inputSample } from '../../src/ingest/input.ts';
import { audioFilesIn } from '../../src/mapping/audio/files.ts';
import { AudioOutput } from '../../src/mapping/audio/output.ts';
import { NO_PORT } from '../../src/mapping/outputs/midi.ts';
import { readBuiltInFont } from '../../src/show/audio/files.ts';
import { RATE, wavOf } from './audio.js';
import { configOf } from './movement.js';

let font;
const presets = new Map();

/** A mixer with the built-in font, and the arrays that it renders into. */
export async function recordingMixer(seconds) {
  font ??= await readBuiltInFont();
  const [left, right] = [0, 1].map(() => new Float32Array(Math.round(seconds * RATE)));
  const offline = new OfflineMixer(
    (first, second, frames) => {
      left.set(first.subarray(0, frames), offline.frames);
      right.set(second.subarray(0, frames), offline.frames);
    },
    (key) => {
      const { bank, program } = parsePresetKey(key);
      if (!presets.has(key)) presets.set(key, font.preset(bank, program));
      offline.mixer.load(key, presets.get(key));
    },
  );
  return { offline, left, right };
}

/**
 * Plays a show on the output `speakers` while one dancer stands still, and returns its sound.
 * @param files Samples at 48 kHz, by the name of their file.
 * @param script Pairs of a time, and either values for inputs or a function that gets the engine.
 */
export async function playShow(keys, seconds, { files = {}, script = [], listener = {} } = {}) {
  const configWith = (more) => configOf({ outputs: { speakers: { type: 'audio' } }, ...keys, ...more });
  const config = configWith({});
  const { offline, left, right } = await recordingMixer(seconds);
  const output = new AudioOutput(NO_PORT, config.outputs.speakers);
  const outputs = new Map([['speakers', output]]);
  const tick = (time, values) => {
    output.flush(time);
    listener.tick?.(time, values, engine);
  };
  const engine = new Engine(config, { ...listener, tick }, outputs);
  const commands = [];
  const apply = (command) => {
    commands.push({ ...command });
    offline.apply(command, Math.min(engine.mapper.time, seconds));
  };
  const durations = new Map();
  for (const { file, kind } of audioFilesIn(config)) {
    offline.mixer.load(soundKey(file, kind === 'loop'), await decodeSound(wavOf([files[file]]), kind === 'loop'));
    durations.set(file, files[file].length / RATE);
  }
  Object.assign(engine.mapper.audio, { durations, onCommand: apply });
  output.watchMidi((bytes) => apply({ type: 'midi', output: 'speakers', bytes }));
  apply({ type: 'output', output: 'speakers', volume: config.outputs.speakers.volume, font: BUILT_IN_FONT });
  await output.open();
  const edit = (more) => engine.reconfigure(configWith(more), outputs);
  for (let frame = 0; frame <= Math.round(100 * seconds); frame++) {
    const time = frame / 100;
    engine.push({ sensor: 'ana.body', time, values: listener.motion?.(time) ?? [0, 0, 1, 0, 0, 0] });
    for (const [at, step] of script) {
      if (Math.round(100 * at) !== frame) continue;
      if (typeof step === 'function') step(engine, edit);
      else for (const [name, value] of Object.entries(step)) engine.push(inputSample(`/input/${name}`, time, value));
    }
  }
  offline.renderTo(seconds);
  return { left, right, commands, engine };
}
