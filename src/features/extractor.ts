import { type Frame, INSTANT, type Seconds } from '../base/units.ts';
import { ENSEMBLE, SENSOR } from './catalogue.ts';
import { Events } from './core/events.ts';
import { type Feature, Layout, type SensorPlace } from './core/layout.ts';
import { EVERY_STAGE, type Stages } from './core/stages.ts';
import { Track } from './core/track.ts';
import { describeDancer, describeEffort, describeEnsemble } from './modules/activity/activity.ts';
import { Roles } from './modules/groups/roles.ts';
import { Together } from './modules/groups/together.ts';
import { Lags } from './modules/lag/lags.ts';
import { Band } from './modules/music/band.ts';
import { describeOrientation } from './modules/orientation/bearings.ts';
import { Styles } from './modules/styles/styles.ts';
import type { StyleModels } from './modules/styles/template.ts';
import { Pulse } from './modules/tempo/pulse.ts';
import { type DancersConfig, type FeaturesConfig, framesIn } from './schema.ts';

export interface FeatureListener {
  /** The cast has changed: slots from earlier layouts are void. */
  layout?(layout: Layout): void;
  /** Every feature at one instant. Frames come in order, as soon as the sensors allow. */
  frame?(frame: Frame, values: Float64Array): void;
  /** As soon as it is known. `present` is up to date for its dancer. */
  event?(feature: Feature, value: number, time: Seconds): void;
}

/** How a sensor stands towards the common frames. */
interface Attendance {
  /** Its newest frame that has been shown, and the common frame in which that was. */
  shown: Frame;
  shownAt: Frame;
  /** Once it has missed a deadline, its newest frame then. It is not waited for until it has moved on from there. */
  excusedAt: Frame | undefined;
}

/**
 * Works out every feature from the sensors' tracks.
 *
 * Features that compare dancers need the same instant from everyone, so a common frame waits for the slowest sensor,
 * for a bounded time. Nothing else waits: `present` has each sensor's and dancer's own features from their newest
 * frames, and the rest from the newest common frame.
 */
export class Extractor {
  readonly tracks: Track[] = [];
  layout: Layout;
  present: Float64Array;
  private common: Float64Array;
  private next: Frame = 0;
  private castChanged = false;
  /** Whether the change is more than an audience's. */
  private joinDelay = Infinity;
  private recastAt: Frame = 0;
  private readonly attendance: Attendance[] = [];
  readonly lags: Lags;
  private readonly roles: Roles;
  private readonly together = new Together();
  private readonly pulse: Pulse;
  private readonly styles: Styles;
  private isOriented = false;
  private readonly events: Events;
  private now: Frame = 0;
  private readonly maxWait: number;
  private readonly offlineAfter: number;

  constructor(
    private readonly config: FeaturesConfig,
    private dancers: DancersConfig,
    private readonly listener: FeatureListener,
    private readonly stages: Stages = EVERY_STAGE,
    private readonly band = new Band(),
  ) {
    this.layout = new Layout([], dancers, config.lag);
    band.restart(config.rate);
    band.join(this.layout);
    this.common = new Float64Array(this.layout.list.size).fill(Number.NaN);
    this.present = this.common.slice();
    this.lags = new Lags(config);
    this.roles = new Roles(config);
    this.pulse = new Pulse(config);
    this.styles = new Styles(config.rate);
    this.events = new Events((feature, value, time) => listener.event?.(feature, value, time));
    this.maxWait = framesIn(config.maxWaitMs, config, 0);
    this.offlineAfter = framesIn(config.offlineMs, config);
  }

  addTrack(id: string): Track {
    const track = new Track(id, this.config, this.tracks.length);
    track.isSketched = this.styles.names.length > 0;
    this.tracks.push(track);
    this.attendance.push({ shown: -Infinity, shownAt: Infinity, excusedAt: undefined });
    this.changeCast(id);
    return track;
  }

  removeTracks(ids: ReadonlySet<string>): void {
    if (ids.size === 0) return;
    for (const list of [this.attendance, this.tracks])
      for (let i = list.length - 1; i >= 0; i--) if (ids.has(this.tracks[i].id)) list.splice(i, 1);
    for (const [index, track] of this.tracks.entries()) track.index = index;
    this.recast();
  }

  /** Returns false if the settings differ in more than thresholds, and so need another extractor. */
  retune(next: FeaturesConfig, dancers: DancersConfig): boolean {
    const { config } = this;
    const fixed = (each: FeaturesConfig): string =>
      JSON.stringify({ ...each, hit: 0, tempo: 0, compass: 0, lag: { ...each.lag, threshold: 0 } });
    if (fixed(next) !== fixed(config)) return false;
    Object.assign(config.hit, next.hit);
    Object.assign(config.tempo.range, next.tempo.range);
    config.lag.threshold = next.lag.threshold;
    config.compass = next.compass;
    if (JSON.stringify(dancers) === JSON.stringify(this.dancers)) return true;
    this.dancers = dancers;
    this.recast();
    return true;
  }

  /** Takes the styles to tell apart. The layout changes only if their names do. */
  learn(repertoire: StyleModels): void {
    this.styles.learn(repertoire);
    for (const track of this.tracks) track.isSketched = repertoire.size > 0;
    if (JSON.stringify(this.styles.names) !== JSON.stringify(this.layout.styles)) this.recast();
  }

  /** Makes each of these sensors' present direction its heading of 0. */
  zero(isMeant: (sensor: SensorPlace) => boolean): void {
    if (this.castChanged) this.recast();
    this.isOriented = true;
    for (const sensor of this.layout.sensors)
      if (isMeant(sensor)) this.tracks[sensor.index].orient().orientation.zero();
  }

  setExtras(track: Track, extras: Record<string, number>, interval: Seconds): void {
    if (track.more.set(extras, interval)) this.changeCast(track.id);
    if (this.config.compass) track.bearings?.hold(extras);
  }

  /** Takes a musician's control, or a pulse of their clock. @param time From frame 0. */
  hear(path: string, value: number, isHeld: boolean, time: Seconds): void {
    if (this.band.hear(path, value, isHeld, time)) this.changeCast();
  }

  /** Lists these inputs before they are first moved. */
  expect(paths: readonly string[]): void {
    if (this.band.inputs.expect(paths)) this.recast();
  }

  /** @param time Of the sample that showed it, from frame 0. */
  hit(track: Track, strength: number, time: Seconds): void {
    if (this.mayRecast()) this.recast();
    const { layout, present } = this;
    const sensor = layout.sensors[track.index];
    if (!sensor) return;
    // A note's velocity may be drawn from these, and they have risen since the last frame.
    present[sensor.slot + SENSOR.level] = track.reflexes.level;
    present[sensor.slot + SENSOR.jerk] = track.reflexes.jerk;
    describeDancer(present, layout.dancers[sensor.wearer]);
    this.events.hit(layout, sensor, strength, Math.ceil((time - INSTANT) * this.config.rate), time);
  }

  /** Runs the common frames that are ready, or can wait no longer, now that the clock has reached a frame. */
  advance(now: Frame): void {
    this.now = now;
    if (this.mayRecast()) this.recast();
    if (this.layout.list.asked.length > 0) this.orient();
    const { metronome } = this.pulse;
    const { ensembleSlot } = this.layout;
    // Before the frames are run, so that it is in the table of its own.
    if (metronome.beatsAt(now))
      this.events.raise(this.layout.list.at(ensembleSlot + ENSEMBLE.beat), 1, now, now / this.config.rate);
    const beat = this.band.advance(now, this.present);
    if (beat) this.events.raise(beat, 1, now, now / this.config.rate);
    while (this.next <= now && this.isReady(this.next, now)) this.run(this.next++);
    this.updatePresent();
    this.present[ensembleSlot + ENSEMBLE.phase] = metronome.phaseAt(now);
    this.band.show(now, this.present);
  }

  /** Leaves out the frames before this one: the clock has jumped. */
  skipTo(frame: Frame): void {
    this.next = Math.max(this.next, frame);
  }

  /** Runs the remaining frames without waiting: no more samples will come. */
  finish(): void {
    if (this.castChanged) this.recast();
    const last = Math.max(...this.tracks.map(({ head }) => head));
    while (this.next <= last) this.run(this.next++);
  }

  /** Once begun it goes on, so that a heading stays true while no one watches it. */
  private orient(): void {
    const { list, dancers } = this.layout;
    const segments = new Set(list.asked.splice(0).map(({ dancer }) => dancer));
    for (const { segment, sensors } of dancers)
      if (segments.has(segment)) for (const { index } of sensors) this.tracks[index].orient();
    this.isOriented = true;
  }

  private isReady(frame: Frame, now: Frame): boolean {
    const overdue = now - frame >= this.maxWait;
    for (let i = 0; i < this.layout.sensors.length; i++) {
      const { head } = this.tracks[i];
      const attendance = this.attendance[i];
      if (head >= frame || head === attendance.excusedAt) continue;
      if (!overdue && now - head <= this.maxWait) return false;
      attendance.excusedAt = head;
    }
    return true;
  }

  private run(frame: Frame): void {
    const { common, layout, tracks, lags } = this;
    for (let i = 0; i < layout.sensors.length; i++) {
      const track = tracks[i];
      const attendance = this.attendance[i];
      // A sensor that is late shows its newest frame, and one in a gap keeps its last values, until it is offline.
      const newest = Math.min(frame, track.head);
      if (newest > attendance.shown && track.streakAt(newest) > 0) {
        track.show(newest, common, layout.sensors[i]);
        attendance.shown = newest;
        attendance.shownAt = frame;
      } else if (frame - attendance.shownAt >= this.offlineAfter) track.showAtRest(common, layout.sensors[i]);
    }
    for (const dancer of layout.dancers) describeDancer(common, dancer);
    if (this.isOriented)
      for (const dancer of layout.dancers) describeOrientation(common, dancer, tracks, this.attendance);
    describeEnsemble(common, layout);
    if (layout.styles.length > 0) this.styles.update(frame, common, layout, tracks);
    this.roles.update(common, layout);
    if (this.stages.lag !== false && lags.update(frame, common, layout, tracks, this.stages.limits?.dancerFilter))
      this.together.update(common, layout, lags.links, lags.step);
    if (this.stages.pulse !== false)
      this.pulse.update(frame, Math.max(frame, this.now), common, layout, tracks, this.stages.limits?.dancerFilter);
    this.band.update(frame, common, layout, tracks);
    this.events.show(frame, common, layout);
    this.listener.frame?.(frame, common);
    this.events.clear(common);
  }

  private updatePresent(): void {
    const { present, tracks } = this;
    let anyAhead = false;
    present.set(this.common);
    for (const dancer of this.layout.dancers) {
      let isAhead = false;
      for (const sensor of dancer.sensors) {
        const track = tracks[sensor.index];
        if (track.head <= this.attendance[sensor.index].shown) continue;
        track.show(track.head, present, sensor);
        isAhead = true;
      }
      if (isAhead) describeDancer(present, dancer);
      if (isAhead && this.isOriented) describeOrientation(present, dancer, tracks, undefined);
      anyAhead ||= isAhead;
    }
    if (anyAhead) describeEffort(present, this.layout);
  }

  /** @param sensor The one that has changed it, if not a musician. */
  private changeCast(sensor?: string): void {
    this.castChanged = true;
    const delay = sensor === undefined ? 0 : (this.stages.limits?.joinDelay?.(sensor, this.layout.dancers.length) ?? 0);
    this.joinDelay = Math.min(this.joinDelay, delay);
  }

  /** A crowd takes its newcomers in together, so that a house that fills up does not keep the show recasting. */
  private mayRecast(): boolean {
    if (!this.castChanged) return false;
    return Math.abs(this.now - this.recastAt) >= this.joinDelay * this.config.rate;
  }

  private recast(): void {
    const { layout: before, common } = this;
    this.castChanged = false;
    this.joinDelay = Infinity;
    this.recastAt = this.now;
    this.layout = new Layout(this.tracks, this.dancers, this.config.lag, before.labels, this.styles.names);
    this.band.join(this.layout);
    this.common = this.layout.list.carry(common, before.list);
    if (this.layout.styles.length === 0) this.styles.clear(this.common, this.layout);
    this.present = this.common.slice();
    this.band.show(this.now, this.present);
    this.listener.layout?.(this.layout);
  }
}
