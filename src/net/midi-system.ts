import { existsSync } from 'node:fs';
import type { Input, Output } from 'easymidi';
import { loadInSlices } from '../base/native-modules.ts';
import { messageOf } from '../base/problem.ts';
import type { Seconds } from '../base/units.ts';
import { OWN_MIDI_INPUT } from './schema.ts';

export interface OpenPort {
  send(message: number[]): void;
  close(): void;
}

/** The computer's MIDI ports. */
export interface MidiSystem {
  list(): string[];
  open(name: string, virtual: boolean): OpenPort;
  listInputs(): string[];
  listen(name: string, virtual: boolean, listener: MidiListener): Pick<OpenPort, 'close'>;
}

/** @param interval The time since the port's previous message, as measured by the driver. */
export type MidiListener = (interval: Seconds, message: number[]) => void;

/**
 * Whether Tutti creates the port itself. Windows has no virtual ports, so there it opens a loopMIDI port of that name.
 */
export const usesVirtualPort = ({ port, virtual }: { port: string; virtual?: boolean }, defaultName: string): boolean =>
  process.platform !== 'win32' && (virtual ?? port === defaultName);

/**
 * Finds a port by part of its name, because Linux adds numbers that change. An exact match wins over a partial one. If
 * there is no match, it throws an error that says what to do.
 */
export function choosePort(wanted: string, names: string[]): string {
  const part = wanted.toLowerCase();
  const found =
    names.find((name) => name.toLowerCase() === part) ?? names.find((name) => name.toLowerCase().includes(part));
  if (found) return found;
  const present = names.length ? `There are: ${names.map((name) => `"${name}"`).join(', ')}` : 'There are none';
  const fix =
    process.platform === 'win32' ? 'make a port of that name with loopMIDI' : 'set "virtual": true to make it';
  throw new Error(`no port has "${wanted}" in its name. ${present}. Plug it in, or ${fix}`);
}

const OWN_INPUT = new RegExp(`\\b${OWN_MIDI_INPUT}\\b`, 'i');

/** As `choosePort`, but "Tutti In" must be named in full, because Tutti would receive what it sent there. */
export const chooseOutputPort = (wanted: string, names: string[]): string =>
  choosePort(wanted, OWN_INPUT.test(wanted) ? names : names.filter((name) => !OWN_INPUT.test(name)));

/**
 * Leaves out the virtual ports that this process has made, so that Tutti never connects to itself. ALSA lists a port as
 * "client:port 128:0". Of two with one name, the later is taken to be Tutti's.
 */
function withoutOwn(names: string[], own: ReadonlySet<string>): string[] {
  const bareNames = names.map((name) => name.match(/^[^:]*:(.*) \d+:\d+$/)?.[1] ?? name);
  return names.filter((_, i) => !own.has(bareNames[i]) || bareNames.lastIndexOf(bareNames[i]) > i);
}

const ALSA_SEQUENCER = '/dev/snd/seq';
let system: Promise<MidiSystem> | undefined;
let failure: Error | undefined;

/** Loads the native module on first use. Rejects with the cause and how to fix it. */
export async function nativeMidi(): Promise<MidiSystem> {
  // ALSA prints an error at each attempt without a sequencer, so there is no retry until one appears.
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

type Native = typeof import('@julusian/midi');
/** easymidi's ports, with the native handles that they wrap. */
type OutputPort = Output & { _output: InstanceType<Native['Output']> };
type InputPort = Input & { _input: InstanceType<Native['Input']> };

/** The driver closes an input a second time as its thread ends, so a handle is not reused before then. */
const REUSE_DELAY_MS = 250;

const namesOn = (lister: OutputPort['_output'] | InputPort['_input']): string[] =>
  Array.from({ length: lister.getPortCount() }, (_, i) => lister.getPortName(i));

/**
 * easymidi leaks a native client at each listing and each opening, and the system has only about sixty. So one handle
 * does all the listing, and those of real ports are used again. A virtual port's is destroyed instead: ALSA keeps the
 * port, and all who listen to it, for as long as its handle lives.
 */
async function load(): Promise<MidiSystem> {
  const easymidi = await loadInSlices<typeof import('easymidi')>('easymidi');
  const native = await loadInSlices<Native>('@julusian/midi');
  const lister = new native.Output();
  let inputLister: InputPort['_input'] | undefined;
  const spare: OutputPort[] = [];
  const spareInputs: InputPort[] = [];
  const [ownOutputs, ownInputs] = [new Set<string>(), new Set<string>()];
  return {
    list: () => withoutOwn(namesOn(lister), ownInputs),
    open(name, virtual) {
      const used = virtual ? undefined : spare.at(-1);
      used?._output.openPortByName(name);
      const port = (used && spare.pop()) ?? (new easymidi.Output(name, virtual) as OutputPort);
      if (virtual) ownOutputs.add(name);
      return {
        // easymidi's `send` takes named fields, so the finished bytes go to the native handle directly.
        send: (message) => port._output.sendMessage(message as Parameters<OutputPort['_output']['sendMessage']>[0]),
        close() {
          if (virtual) ownOutputs.delete(name);
          else spare.push(port);
          port.close();
          if (virtual) port._output.destroy();
        },
      };
    },
    listInputs() {
      inputLister ??= new native.Input();
      return withoutOwn(namesOn(inputLister), ownOutputs);
    },
    listen(name, virtual, listener) {
      const used = virtual ? undefined : spareInputs.at(-1);
      used?._input.openPortByName(name);
      const port = (used && spareInputs.pop()) ?? (new easymidi.Input(name, virtual) as InputPort);
      if (virtual) ownInputs.add(name);
      // easymidi's own events lack the driver's times, which a clock needs. Only SysEx and active sensing are left out.
      port._input.ignoreTypes(true, false, true);
      port._input.removeAllListeners('message').on('message', listener);
      return {
        close() {
          if (virtual) ownInputs.delete(name);
          port._input.removeAllListeners('message');
          port.close();
          if (virtual) port._input.destroy();
          else setTimeout(() => spareInputs.push(port), REUSE_DELAY_MS).unref();
        },
      };
    },
  };
}
