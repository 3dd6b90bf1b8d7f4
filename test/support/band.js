import { parseConfig } from '../../src/config/parse.ts';
import { Engine } from '../../src/engine/engine.ts';
import { MidiOutput } from '../../src/mapping/outputs/midi.ts';

/**
 * Plays samples through a config whose outputs take MIDI.
 * @param onTick Called in each frame with the time, the engine and its outputs, for example to edit the config.
 * @returns The notes, each with the name of its instrument; every MIDI message; the accents; and the changes of chord.
 */
export function perform(keys, samples, onTick) {
  const config = parseConfig({ version: 1, outputs: { synth: { type: 'midi' } }, ...keys });
  const [notes, messages, accents, chords, names] = [[], [], [], [], []];
  const port = {
    nameChannel(channel, name) {
      names[channel] = name;
    },
    send(message) {
      const [{ time }, [status, pitch, velocity]] = [engine.mapper, message];
      const channel = (status & 15) + 1;
      messages.push({ time, message });
      if (status >> 4 === 9) notes.push({ time, name: names[channel], channel, pitch, velocity });
      if (status >> 4 === 8) notes.findLast((note) => note.channel === channel && note.pitch === pitch).end ??= time;
    },
  };
  const outputs = new Map(Object.entries(config.outputs).map(([name, output]) => [name, new MidiOutput(port, output)]));
  const listener = {
    event({ path, names: { dancer } }, strength, time) {
      if (path.endsWith('/accent')) accents.push({ time, dancer, strength });
    },
    tick(time, values) {
      const chord = engine.layout.labels[values[engine.layout.find('/show/chord').slot]];
      if (chord !== chords.at(-1)?.chord) chords.push({ time, chord });
      for (const output of outputs.values()) output.flush(time);
      onTick?.(time, engine, outputs);
    },
  };
  const engine = new Engine(config, listener, outputs);
  for (const sample of samples) engine.push(sample);
  engine.end();
  return { notes, messages, accents, chords };
}
