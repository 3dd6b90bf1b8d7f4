import { Engine } from '../../src/engine/engine.ts';
import { Mapper } from '../../src/mapping/mapper.ts';
import { NamedValues } from '../../src/mapping/outputs/named-values.ts';
import { recordingMidi } from './midi.js';
import { configOf } from './movement.js';

/** The layout of an engine that has heard from these sensors, each with the same extra columns. */
export function layoutOf(ids, keys = {}, extras = undefined) {
  const engine = new Engine(configOf(keys));
  for (const sensor of ids) engine.push({ sensor, time: 0, values: [0, 0, 1, 0, 0, 0], extras });
  engine.advance(0);
  return engine.layout;
}

/** Mappings to the outputs `synth` and `web`, played by setting features by hand. */
export function rig(mappings, { synth, ...keys } = {}, ids = ['ana.leftArm', 'ben.leftArm']) {
  const scoreOf = (more) => configOf({ outputs: { synth: { type: 'midi' }, web: { type: 'ws' } }, ...more });
  const config = scoreOf({ mappings, ...keys });
  const [{ output, bytes, port }, named, emitted] = [recordingMidi(synth), new NamedValues(), []];
  const outputs = new Map(Object.entries({ synth: output, web: named }));
  const layout = layoutOf(ids, config);
  const values = Float64Array.from(layout.features, ({ path }) => (path.endsWith('/online') ? 1 : Number.NaN));
  const mapper = new Mapper(layout);
  mapper.load(config, outputs);
  output.open();
  named.onEvent = (...event) => emitted.push(event);
  let frame = 0;
  const sentBy = (act) => {
    const before = bytes.length;
    act();
    return bytes.slice(before);
  };
  return {
    mapper,
    bytes,
    port,
    emitted,
    named: (path) => named.all.get(path)?.value,
    load: (score) => sentBy(() => mapper.load(scoreOf(score), outputs)),
    hit: (path, value = 1) => sentBy(() => mapper.event(layout.find(path), value, mapper.time, values)),
    /** Sets features, runs frames of 10 ms, and returns the MIDI messages that they sent. */
    play: (features = {}, frames = 1) =>
      sentBy(() => {
        for (const [path, value] of Object.entries(features))
          values[layout.find(path).slot] =
            typeof value === 'string' ? layout.labels.indexOf(value) : (value ?? Number.NaN);
        for (let i = 0; i < frames; i++) {
          mapper.update(frame / 100, values);
          output.flush(frame++ / 100);
        }
      }),
  };
}
