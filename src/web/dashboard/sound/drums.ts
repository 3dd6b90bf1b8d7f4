import { BiquadFilter, type InputNode, NoiseSynth } from 'tone';
import type { ChannelPlayer } from './channel.ts';
import { DRUMHEAD } from './patches.ts';
import { nextEventTime, Voice } from './voice.ts';

// General MIDI percussion notes. Any other note plays a tom at that pitch.
const KICKS = [35, 36];
const SNARES = [37, 38, 39, 40];
const HATS = [42, 44, 54, 69, 70];
const CYMBALS = [46, 49, 51, 52, 53, 55, 57, 59];

export class Drums implements ChannelPlayer {
  private readonly drumheads;
  private readonly noiseDrums;

  constructor(bus: InputNode) {
    this.drumheads = { kick: new Voice(bus), tom: new Voice(bus) };
    this.noiseDrums = [
      { notes: SNARES, above: 1200, decay: 0.18 },
      { notes: HATS, above: 7000, decay: 0.06 },
      { notes: CYMBALS, above: 5000, decay: 0.9 },
    ].map(({ notes, above, decay }) => {
      const filter = new BiquadFilter(above, 'highpass').connect(bus);
      const synth = new NoiseSynth({
        volume: -13,
        envelope: { attack: 0.001, decay, sustain: 0, release: 0.05 },
      }).connect(filter);
      return { notes, filter, synth, at: 0 };
    });
  }

  noteOn(note: number, velocity: number): void {
    const noiseDrum = this.noiseDrums.find(({ notes }) => notes.includes(note));
    if (noiseDrum) noiseDrum.synth.triggerAttack(nextEventTime(noiseDrum), velocity);
    else if (KICKS.includes(note)) this.drumheads.kick.start(DRUMHEAD, 31, DRUMHEAD.gain * velocity, 4);
    else this.drumheads.tom.start(DRUMHEAD, note, DRUMHEAD.gain * velocity, 1.5);
  }

  silence(): void {
    for (const noiseDrum of this.noiseDrums) noiseDrum.synth.envelope.triggerRelease(nextEventTime(noiseDrum));
  }

  dispose(): void {
    for (const drumhead of Object.values(this.drumheads)) drumhead.dispose();
    for (const { synth } of this.noiseDrums) synth.dispose();
    for (const { filter } of this.noiseDrums) filter.dispose();
  }
}
