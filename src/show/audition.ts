import { orderedEntries, orderedRecord } from '../base/key-order.ts';
import { UserError } from '../base/problem.ts';
import type { Seconds } from '../base/units.ts';
import { parseConfig } from '../config/parse.ts';
import type { Config } from '../config/schema.ts';
import { Engine } from '../engine/engine.ts';
import { simulatedSamples, simulateEnsemble } from '../ingest/simulation/ensemble.ts';
import type { Section } from '../ingest/simulation/piece.ts';
import { writtenEntriesOf } from '../mapping/entries.ts';
import { progressionOf } from '../mapping/harmony/theory.ts';
import { assignChannels } from '../mapping/instruments/channels.ts';
import { type InstrumentConfig, isInstrument } from '../mapping/instruments/schema.ts';
import type { Output } from '../mapping/outputs/output.ts';
import { sceneMappings, sceneSettings, withSceneMappings } from '../mapping/scenes/forms.ts';
import type { AuditionReport, AuditionRequest } from '../protocol/index.ts';
import type { Show } from './show.ts';

/** It ends by itself, in case the page that began it has gone. */
const MAX_DURATION: Seconds = 30;
const STEP_MS = 10;
/** A dancer whose level is below this is still. */
const STILL_LEVEL = 0.1;
const SIMULATED_DANCERS = 3;
/** Where the simulated piece begins for instruments that unison would leave silent. */
const FIRST_SECTIONS: Partial<Record<string, Section['name']>> = { solo: 'solo', bell: 'solo', echo: 'canon' };

/** Adds an instrument last in a scene, where it takes no channel from the instruments that are playing. */
function withInstrument(config: Config, instrument: InstrumentConfig, scene: string | undefined): Config {
  if (scene === undefined) return { ...config, mappings: [...config.mappings, instrument] };
  const scenes = orderedEntries(config.scenes).map(([name, written]): [string, typeof written] => [
    name,
    name === scene ? withSceneMappings(written, [...sceneMappings(written), instrument]) : written,
  ]);
  return { ...config, scenes: orderedRecord(scenes) };
}

/** Simulated dancers in an engine of their own, so that the show's cast, cues and recording know nothing of them. */
class SimulatedPlayers {
  private readonly engine: Engine;
  private readonly batches: ReturnType<typeof simulatedSamples>;
  private readonly startedAt = performance.now();
  private time: Seconds = 0;

  constructor(
    private readonly config: Config,
    { instrument, output: name }: InstrumentConfig,
    output: Output,
  ) {
    const simulation = simulateEnsemble({ dancers: SIMULATED_DANCERS });
    const start = simulation.piece.sections.find(
      (each) => each.name === (FIRST_SECTIONS[instrument] ?? 'unison'),
    )?.start;
    const sensors = simulation.sensors.map((sensor) => ({
      ...sensor,
      motion: (time: Seconds) => sensor.motion((start ?? 0) + time),
    }));
    this.batches = simulatedSamples({ ...simulation, sensors });
    // An output that publishes features must stay bound to the show's own.
    const shared = output.bind ? ({ outlet: output.outlet?.bind(output) } as Output) : output;
    this.engine = new Engine(config, {}, new Map([[name, shared]]));
  }

  playUntilNow(): void {
    while (this.time < (performance.now() - this.startedAt) / 1000)
      for (const sample of this.batches.next().value) {
        this.engine.push(sample);
        this.time = sample.time;
      }
  }

  /** Ends its own notes. Ending the engine would also end the show's, because they share the output. */
  stop(): void {
    this.engine.reconfigure({ ...this.config, mappings: [] });
  }
}

/** Plays an instrument that is not in the show: with the dancers or, if they are still, with simulated ones. */
export class Audition {
  report: AuditionReport | null = null;
  /** While the dancers play it. */
  private added: { instrument: InstrumentConfig; scene: string | undefined } | undefined;
  private simulated: SimulatedPlayers | undefined;
  private timer: NodeJS.Timeout | undefined;

  /** @param reapplyConfig Puts the show's config into effect again, by way of `addTo`. */
  constructor(
    private readonly show: Show,
    private readonly reapplyConfig: () => void,
  ) {}

  /** Replaces any audition before it. Throws a `UserError` if the instrument is not valid in this show. */
  start({ scene, alone, ...given }: AuditionRequest): AuditionReport {
    this.stop();
    const { config, engine, outputs } = this.show;
    if (engine.mapper.cues.isHeld) throw new UserError('The show is held, so nothing can be heard. Release it first.');
    const { key, chords } = progressionOf(config.harmony, sceneSettings(config.scenes[scene ?? '']).harmony);
    const harmony = { key: key.name, chords: chords.map(({ name }) => name) };
    const ownConfig = parseConfig({ version: 1, outputs: config.outputs, mappings: [given] });
    const [instrument] = ownConfig.mappings.filter(isInstrument);
    const output = outputs.byName.get(instrument.output) as Output;
    const playing = engine.mapper.scene;

    if (this.isAnyoneMoving(instrument.dancers)) {
      const name = `Trying ${instrument.instrument}`;
      const isSoloed = alone || engine.mapper.mappings.some(({ switches }) => switches.solo);
      this.added = { instrument: { ...instrument, ...(!output.outlet && { name }), solo: isSoloed }, scene: playing };
      this.reapplyConfig();
    } else {
      if (instrument.instrument === 'crossfade')
        throw new UserError('Simulated dancers do not know your styles. Try it while someone dances.');
      const entries = writtenEntriesOf(withInstrument(config, instrument, playing));
      const entry = entries.find((each) => each.config === instrument) as (typeof entries)[number];
      const channel = assignChannels(entries, config, () => 1).get(entry)?.[0];
      const mappings = [{ ...instrument, dancers: undefined, channel }];
      this.simulated = new SimulatedPlayers({ ...ownConfig, harmony, mappings }, instrument, output);
    }
    const endsAt = performance.now() + 1000 * MAX_DURATION;
    this.timer = setInterval(() => {
      // A pedal's Hold or GO does not pass through here.
      if (performance.now() > endsAt || engine.mapper.cues.isHeld || engine.mapper.scene !== playing)
        return this.stop();
      if (!this.simulated) return;
      // The show's frames send the output's controllers, even while it has no sensor.
      this.show.keepFramesRunning(true);
      this.simulated.playUntilNow();
    }, STEP_MS).unref();
    this.report = { instrument: instrument.instrument, playedBy: this.simulated ? 'simulation' : 'dancers' };
    return this.report;
  }

  stop(): void {
    const wasAdded = this.added !== undefined;
    clearInterval(this.timer);
    this.simulated?.stop();
    this.added = this.simulated = undefined;
    this.report = null;
    if (wasAdded) this.reapplyConfig();
  }

  /** Returns a config with the instrument that the dancers are trying. It never reaches the config's text. */
  addTo(config: Config): Config {
    return this.added ? withInstrument(config, this.added.instrument, this.added.scene) : config;
  }

  private isAnyoneMoving(names: readonly string[] | undefined): boolean {
    const { layout, latest } = this.show.engine;
    const wanted = names?.map((name) => name.toLowerCase());
    const players = layout.sensors.filter(({ dancer }) => wanted?.includes(dancer.toLowerCase()) ?? true);
    const paths = new Set(players.map((sensor) => `/dancer/${sensor.names.dancer}/level`));
    return layout.features.some(({ path, slot }) => paths.has(path) && latest[slot] > STILL_LEVEL);
  }
}
