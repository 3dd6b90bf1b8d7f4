import { Layout } from '../../src/features/layout.ts';
import { Mapper } from '../../src/mapping/mapper.ts';
import { NamedValues } from '../../src/mapping/outputs/named-values.ts';
import { recordingMidi } from './midi.js';
import { configOf } from './movement.js';

/** Mappings to the outputs `synth` and `web`, played by setting features by hand. */
export function rig(mappings, keys = {}, ids = ['ana.leftArm', 'ben.leftArm']) {
  const config = configOf({ outputs: { synth: { type: 'midi' }, web: { type: 'ws' } }, mappings, ...keys });
  const [{ output, bytes }, named] = [recordingMidi(), new NamedValues()];
  const mapper = new Mapper(config.mappings, new Map(Object.entries({ synth: output, web: named })));
  const layout = new Layout(
    ids.map((id) => ({ id, extras: [] })),
    config.dancers,
    config.features.lag,
  );
  const values = new Float64Array(layout.features.length).fill(Number.NaN);
  mapper.bind(layout);
  let frame = 0;
  return {
    mapper,
    bytes,
    named: (path) => named.all.get(path).value,
    /** Sets features, runs frames of 10 ms, and returns the MIDI messages that they sent. */
    play(features, frames = 1) {
      const before = bytes.length;
      for (const [path, value] of Object.entries(features)) values[layout.find(path).slot] = value ?? Number.NaN;
      for (let i = 0; i < frames; i++) mapper.update(frame++ / 100, values);
      return bytes.slice(before);
    },
  };
}
