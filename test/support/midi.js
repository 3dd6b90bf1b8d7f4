import { MidiOutput } from '../../src/mapping/outputs/midi.ts';
import { outputSchema } from '../../src/mapping/outputs/schema.ts';

/** A MIDI output that records the bytes that it sends. */
export function recordingMidi(keys = {}) {
  const bytes = [];
  const port = {
    open: (onConnect) => (port.reconnect = onConnect),
    close: () => {},
    status: () => ({}),
    send: (message) => bytes.push(message) > 0,
  };
  return { output: new MidiOutput(port, outputSchema.parse({ type: 'midi', ...keys })), bytes, port };
}

/** The notes that have begun and not ended, as a synthesizer that stacks voices would count them. */
export function sounding(bytes) {
  const notes = [];
  for (const [status, note] of bytes) {
    const key = `${(status & 15) + 1}:${note}`;
    if (status >> 4 === 9) notes.push(key);
    else if (status >> 4 === 8 && notes.includes(key)) notes.splice(notes.indexOf(key), 1);
  }
  return notes;
}
