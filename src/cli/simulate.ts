import type { Format } from '../ingest/formats/format.ts';
import { FORMATS, type FormatName } from '../ingest/formats/registry.ts';
import { tableHeader, tableRow } from '../ingest/formats/table-writer.ts';
import { type Simulation, simulatedSamples, simulateEnsemble } from '../ingest/simulation/ensemble.ts';
import { suggest, UserError } from '../problem.ts';
import { seeded } from '../random.ts';
import type { Seconds } from '../units.ts';
import { log, print } from './terminal.ts';

export interface SimulateOptions {
  dancers: number;
  seconds?: Seconds;
  seed: number;
  format?: FormatName;
  sensor?: string;
}

function only(simulation: Simulation, id: string): Simulation {
  const sensors = simulation.sensors.filter((sensor) => sensor.id === id);
  if (sensors.length > 0) return { ...simulation, sensors };
  throw new UserError(
    `--sensor: no simulated sensor is "${id}". ${suggest(
      id,
      simulation.sensors.map((sensor) => sensor.id),
    )}`,
  );
}

/** The `dancers` of a config, for devices that are numbered from 1. */
function numberedCast({ sensors }: Simulation): string {
  const cast: Record<string, Record<string, string>> = {};
  sensors.forEach(({ dancer, limb }, i) => {
    cast[dancer] = { ...cast[dancer], [limb]: String(i + 1) };
  });
  return JSON.stringify(cast);
}

export async function simulate({ format: name = 'table', sensor, ...options }: SimulateOptions): Promise<void> {
  const format: Format = FORMATS[name];
  const ensemble = simulateEnsemble(options);
  const chosen = sensor ?? (format.singleSensor ? ensemble.sensors[0].id : undefined);
  const simulation = chosen === undefined ? ensemble : only(ensemble, chosen);
  const seconds = options.seconds ?? simulation.piece.duration;
  if (format.simulate && process.stdout.isTTY)
    throw new UserError(`${name} is a device's bytes. Send them to a file: tutti simulate --format ${name} > take.bin`);
  log.info(`Simulated, not measured: ${seconds} s of ${chosen ?? `${options.dancers} dancers`}, seed ${options.seed}.`);

  if (!format.simulate) {
    await print(tableHeader());
    for (const batch of simulatedSamples(simulation, seconds))
      await print(batch.map((sample) => tableRow(sample)).join(''));
    return;
  }
  log.info(
    format.singleSensor
      ? `A ${name} stream holds one sensor: choose another with --sensor.`
      : `"dancers": ${numberedCast(simulation)}`,
  );
  for (const { time, bytes } of format.simulate(
    simulation.sensors.map(({ motion }) => motion),
    seeded(options.seed),
  )) {
    if (time >= seconds) break;
    await print(bytes);
  }
}
