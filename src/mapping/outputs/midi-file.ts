import { type MidiEvent, writeMidi } from 'midi-file';
import type { Seconds } from '../../base/units.ts';
import type { MidiPort } from './midi.ts';

/** At 120 beats a minute, a tick is a millisecond. */
const TICKS_PER_BEAT = 500;
/** Room for the last notes to ring. */
const TAIL = 1000;
const DRUMS = 9;

function eventOf([status, first, second]: number[], deltaTime: number): MidiEvent {
  const common = { deltaTime, channel: status & 15 };
  switch (status >> 4) {
    case 0x8:
      return { ...common, type: 'noteOff', noteNumber: first, velocity: second };
    case 0x9:
      return { ...common, type: 'noteOn', noteNumber: first, velocity: second };
    case 0xb:
      return { ...common, type: 'controller', controllerType: first, value: second };
    case 0xc:
      return { ...common, type: 'programChange', programNumber: first };
    case 0xd:
      return { ...common, type: 'channelAftertouch', amount: first };
    default:
      return { ...common, type: 'pitchBend', value: first + 128 * second - 8192 };
  }
}

/** The file's text is UTF-8, and the library writes one byte for each character. */
const asBytes = (text: string): string => String.fromCharCode(...new TextEncoder().encode(text.slice(0, 1000)));

class Track {
  readonly events: MidiEvent[] = [];
  tick = 0;

  add(event: MidiEvent, tick: number): void {
    this.events.push({ ...event, deltaTime: Math.max(0, tick - this.tick) });
    this.tick = Math.max(this.tick, tick);
  }
}

/** One channel of one output. Instruments in different scenes may use it in turn, each with a track of its own. */
class Channel {
  /** That of the instrument which plays on it now. */
  name: string | undefined;
  readonly tracks = new Map<string | undefined, Track>();
  lastTrack: Track | undefined;
  /** The latest program change and the latest value of each controller, with which a track begins. */
  readonly settings = new Map<number, number[]>();
  readonly tracksByPitch = new Map<number, Track>();
}

/** Collects what MIDI outputs send, as a standard MIDI file with a track for each instrument or other channel. Clock is left out. */
export class MidiFile {
  notes = 0;
  private readonly tracks: Track[] = [];

  constructor(private readonly now: () => Seconds) {}

  portFor(output: string): MidiPort {
    const channels = Array.from({ length: 16 }, () => new Channel());
    return {
      open: async (onConnect) => onConnect(),
      send: (message) => message[0] < 0xf0 && this.add(output, channels[message[0] & 15], message),
      nameChannel(channel, name) {
        channels[channel - 1].name = name;
      },
      status: () => ({ state: 'open', target: 'a file' }),
      close: () => {},
    };
  }

  /** @param markers In order of time. */
  bytes(markers: readonly { time: Seconds; name: string }[] = []): Uint8Array {
    const conductor = new Track();
    conductor.add({ deltaTime: 0, type: 'setTempo', microsecondsPerBeat: 1000 * TICKS_PER_BEAT }, 0);
    for (const { time, name } of markers)
      conductor.add({ deltaTime: 0, type: 'marker', text: asBytes(name) }, Math.round(1000 * time));
    const end = Math.max(Math.round(1000 * this.now()) + TAIL, conductor.tick);
    const tracks = [conductor, ...this.tracks].map(({ events, tick }): MidiEvent[] => [
      ...events,
      { deltaTime: end - tick, type: 'endOfTrack' },
    ]);
    return Uint8Array.from(
      writeMidi({ header: { format: 1, numTracks: tracks.length, ticksPerBeat: TICKS_PER_BEAT }, tracks }),
    );
  }

  private add(output: string, channel: Channel, message: number[]): true {
    const [kind, first] = [message[0] >> 4, message[1]];
    const tick = Math.round(1000 * this.now());
    const track = (kind === 0x8 && channel.tracksByPitch.get(first)) || this.trackFor(output, channel, message, tick);
    track.add(eventOf(message, 0), tick);
    if (kind === 0xc) channel.settings.set(-1, message);
    else if (kind === 0xb && first < 120) channel.settings.set(first, message);
    else if (kind === 0x9) {
      channel.tracksByPitch.set(first, track);
      this.notes++;
    }
    return true;
  }

  private trackFor(output: string, channel: Channel, [status]: number[], tick: number): Track {
    const number = status & 15;
    let track = channel.tracks.get(channel.name);
    if (!track) {
      track = new Track();
      track.add({ deltaTime: 0, type: 'trackName', text: asBytes(channel.name ?? `${output} ${number + 1}`) }, 0);
      channel.tracks.set(channel.name, track);
      this.tracks.push(track);
      // A player may have been left on any sound, so a channel with no program of its own gets the piano.
      if (status >> 4 !== 0xc && number !== DRUMS && !channel.lastTrack) track.add(eventOf([0xc0 + number, 0], 0), 0);
    }
    // A track may be played without the others, so it repeats what they have set on its channel.
    if (track !== channel.lastTrack)
      for (const [key, setting] of channel.settings)
        if (key >= 0 || status >> 4 !== 0xc) track.add(eventOf(setting, 0), tick);
    channel.lastTrack = track;
    return track;
  }
}
