import { existsSync } from 'node:fs';
import type { Channel } from 'easymidi';
import { messageOf } from '../../problem.ts';
import { CONTROL_CHANGE, NOTE_OFF, NOTE_ON } from './midi.ts';

export interface OpenPort {
  send(status: number, data1: number, data2: number): void;
  close(): void;
}

/** The computer's MIDI ports. */
export interface MidiSystem {
  list(): string[];
  open(name: string, virtual: boolean): OpenPort;
}

const ALSA_SEQUENCER = '/dev/snd/seq';
let system: Promise<MidiSystem> | undefined;
let failure: Error | undefined;

/** Loads the native module on first use. Rejects with the cause and the mend. */
export async function nativeMidi(): Promise<MidiSystem> {
  // Each try without a sequencer makes ALSA print its own complaint, so there is no second try until one appears.
  if (failure && process.platform === 'linux' && !existsSync(ALSA_SEQUENCER)) throw failure;
  system ??= load();
  try {
    return await system;
  } catch (error) {
    system = undefined;
    failure = new Error(explain(messageOf(error)));
    throw failure;
  }
}

function explain(message: string): string {
  if (message.includes('libasound')) return 'the ALSA library is missing. Install the package libasound2';
  if (process.platform === 'linux') return 'this computer has no ALSA sequencer. Try `sudo modprobe snd-seq`';
  return `the MIDI system did not start (${message.split('\n')[0]})`;
}

async function load(): Promise<MidiSystem> {
  const { default: easymidi } = await import('easymidi');
  // easymidi's own listing leaks a native client at each call, and the system runs out of them within a minute.
  const { default: native } = await import('@julusian/midi');
  const lister = new native.Output();
  return {
    list: () => Array.from({ length: lister.getPortCount() }, (_, i) => lister.getPortName(i)),
    open(name, virtual) {
      const output = new easymidi.Output(name, virtual);
      return {
        close: () => output.close(),
        send(status, data1, data2) {
          const channel = (status & 15) as Channel;
          const kind = status - channel;
          if (kind === NOTE_ON) output.send('noteon', { channel, note: data1, velocity: data2 });
          else if (kind === NOTE_OFF) output.send('noteoff', { channel, note: data1, velocity: data2 });
          else if (kind === CONTROL_CHANGE) output.send('cc', { channel, controller: data1, value: data2 });
        },
      };
    },
  };
}
