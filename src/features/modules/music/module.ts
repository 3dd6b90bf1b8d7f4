import type { Frame, Hertz, Seconds } from '../../../base/units.ts';
import {
  defineFeatures,
  defineModule,
  event,
  fraction,
  type Layout,
  type ModuleContext,
  type ModuleHooks,
  PerDancer,
  quantity,
} from '../../module.ts';
import { ROLES, rolesModule } from '../roles.ts';
import { type Signals, signalsModule } from '../signals/module.ts';
import { framesPerPoint, pointAt, pointRate } from '../signals/motion-signals.ts';
import { beatStrength } from '../tempo/beat-strength.ts';
import { BeatOffset } from './beat-offset.ts';
import { MidiClockFollower } from './midi-clock-follower.ts';

export const MUSIC = defineFeatures({
  global: {
    'music/tempo': quantity('bpm', [60, 180], 'The tempo of the backing track, or of the MIDI clock that comes in'),
    'music/phase': fraction("How far through the music's beat it is"),
    'music/position': quantity('beats', [0, 64], 'Beats since the start of the song'),
    'music/beat': event("The music's beat"),
  },
  dancer: {
    ahead: quantity('ms', [-200, 200], "How long before the music's beat the dancer moves; negative when late"),
  },
});

/** Each dancer's `ahead` is updated at one point in this many. */
const UPDATE_EVERY = 5;
/** A song that goes back by more than this many beats has looped or started again. */
const JUMP = 0.3;

/** Gives the music's tempo and its position in beats at a time from frame 0. Both are NaN while it does not run. */
export interface BeatClock {
  tempoAt(time: Seconds): number;
  positionAt(time: Seconds): number;
}

/** The tempo and position of a backing track or an incoming MIDI clock, and how the dancers keep time with it. */
export class Music implements ModuleHooks {
  /** While it runs, it is followed in place of a MIDI clock. */
  track: BeatClock | undefined;
  private readonly midiClock = new MidiClockFollower();
  private offsets = new PerDancer(() => new BeatOffset());
  private lastBeat = Number.NaN;
  private wasPlaying = false;

  constructor(private readonly context: ModuleContext<{ rate: Hertz }, { signals: Signals }>) {}

  /**
   * Takes a pulse of a MIDI clock.
   * @param position In beats, or NaN when the clock stops.
   * @param time From frame 0.
   */
  addPulse(source: string, position: number, time: Seconds): void {
    this.midiClock.addPulse(source, position, time);
  }

  rateChanged(): void {
    this.offsets = new PerDancer(() => new BeatOffset());
  }

  /** Emits the beat in the frame nearest to it. */
  tick(table: Float64Array, layout: Layout, now: Frame): void {
    const { core, settings } = this.context;
    // A note that the beat triggers may be quantised to the music, so the position must be there first.
    this.latest(table, layout, now);
    const position = this.positionAt((now + 0.5) / settings.rate);
    const beat = Math.floor(position);
    const isNext = beat === this.lastBeat + 1;
    if (!isNext && position > this.lastBeat - JUMP && beat <= this.lastBeat) return;
    this.lastBeat = beat;
    // A song that resumes between two beats waits for the next.
    if (position - beat < JUMP / 2) core.emit(layout.globalSlot + MUSIC.global['music/beat'], 1, now / settings.rate);
  }

  latest(table: Float64Array, { globalSlot }: Layout, frame: Frame): void {
    const time = frame / this.context.settings.rate;
    const tempo = this.clockAt(time).tempoAt(time);
    const position = tempo > 0 ? this.positionAt(time) : Number.NaN;
    table[globalSlot + MUSIC.global['music/tempo']] = tempo;
    table[globalSlot + MUSIC.global['music/position']] = position;
    table[globalSlot + MUSIC.global['music/phase']] = position - Math.floor(position);
  }

  frame(table: Float64Array, layout: Layout, frame: Frame): void {
    const { rate } = this.context.settings;
    const { sensors } = this.context.needs.signals;
    this.latest(table, layout, frame);
    const point = pointAt(frame, rate);
    const tempo = table[layout.globalSlot + MUSIC.global['music/tempo']];
    if (point === pointAt(frame - 1, rate) || !(tempo > 0 || this.wasPlaying)) return;
    this.wasPlaying = tempo > 0;
    const position = this.positionAt((framesPerPoint(rate) * (point + 0.5) - 0.5) / rate);
    for (const dancer of layout.dancers) {
      const offset = this.offsets.of(dancer);
      const isMeasured = this.wasPlaying && table[dancer.slot + ROLES.dancer.still] === 0;
      let strength = 0;
      if (isMeasured) for (const sensor of dancer.sensors) strength += beatStrength(sensors.of(sensor), point) || 0;
      if (isMeasured) offset.add(strength, position, tempo, 1 / pointRate(rate));
      else offset.reset();
      if (!isMeasured || (point + dancer.index) % UPDATE_EVERY === 0)
        table[dancer.slot + MUSIC.dancer.ahead] = offset.at(tempo);
    }
  }

  private clockAt(time: Seconds): BeatClock {
    return this.track && this.track.tempoAt(time) > 0 ? this.track : this.midiClock;
  }

  private positionAt(time: Seconds): number {
    return this.clockAt(time).positionAt(time);
  }
}

export const musicModule = defineModule({
  name: 'music',
  features: MUSIC,
  needs: { signals: signalsModule, roles: rolesModule },
  create: (context) => new Music(context),
});
