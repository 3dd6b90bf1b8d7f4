import { formatCount } from '../base/format.ts';
import { suggest, UserError } from '../base/problem.ts';
import { seeded } from '../base/random.ts';
import type { Seconds } from '../base/units.ts';
import type { Format } from '../ingest/formats/format.ts';
import { FORMATS, type FormatName } from '../ingest/formats/registry.ts';
import { tableHeader, tableRow } from '../ingest/formats/table/writer.ts';
import { type Simulation, simulatedSamples, simulateEnsemble } from '../ingest/simulation/ensemble.ts';
import { log, print } from './terminal.ts';

export interface SimulateOptions {
  dancers: number;
  seconds?: Seconds;
  seed: number;
  format?: FormatName;
  mode?: string;
  sensor?: string;
}

function withOnlySensor(simulation: Simulation, id: string): Simulation {
  const sensors = simulation.sensors.filter((sensor) => sensor.id === id);
  if (sensors.length > 0) return { ...simulation, sensors };
  throw new UserError(
    `--sensor: there is no simulated sensor "${id}". ${suggest(
      id,
      simulation.sensors.map((sensor) => sensor.id),
    )}`,
  );
}

/** The JSON for a config's `dancers`, for a format that identifies its devices by number. */
function numberedCast({ sensors }: Simulation, firstId = 1): string {
  const cast: Record<string, Record<string, string>> = {};
  sensors.forEach(({ dancer, limb }, i) => {
    cast[dancer] = { ...cast[dancer], [limb]: String(firstId + i) };
  });
  return JSON.stringify(cast);
}

export async function simulate({ format: name = 'table', sensor, mode, ...options }: SimulateOptions): Promise<void> {
  const format: Format = FORMATS[name];
  if (!format.simulators && name !== 'table') {
    const known = Object.entries<Format>(FORMATS).flatMap(([each, { simulators }]) => (simulators ? each : []));
    throw new UserError(`--format: ${name} can be read, but not simulated. Choose from: table, ${known.join(', ')}.`);
  }
  const ensemble = simulateEnsemble(options);
  const chosen = sensor ?? (format.maxSensors === 1 ? ensemble.sensors[0].id : undefined);
  const simulation = chosen === undefined ? ensemble : withOnlySensor(ensemble, chosen);
  const seconds = options.seconds ?? simulation.piece.duration;
  const modes = Object.keys(format.simulators ?? {});
  if (mode !== undefined && !modes.includes(mode))
    throw new UserError(`--mode: ${name} has no mode "${mode}". ${suggest(mode, modes) || 'Leave --mode out.'}`);
  if (simulation.sensors.length > (format.maxSensors ?? Infinity))
    throw new UserError(
      `${name} carries ${format.maxSensors} sensors at most, and each dancer has four. Give fewer --dancers.`,
    );
  const transmit = format.simulators?.[mode ?? modes[0]];
  if (transmit && process.stdout.isTTY)
    throw new UserError(
      `${name} is a device's raw bytes, which a terminal cannot show. Send them to a file: tutti simulate --format ${name} > take.bin`,
    );
  log.info(
    `Simulated, not measured: ${seconds} s of ${chosen ?? formatCount(options.dancers, 'dancer')}, seed ${options.seed}.`,
  );

  if (!transmit) {
    await print(tableHeader());
    for (const batch of simulatedSamples(simulation, seconds))
      await print(batch.map((sample) => tableRow(sample)).join(''));
    return;
  }
  log.info(
    format.maxSensors === 1
      ? `The ${name} format holds one sensor: choose another with --sensor.`
      : `"dancers": ${numberedCast(simulation, format.firstId)}`,
  );
  for (const { time, bytes } of transmit(
    simulation.sensors.map(({ motion }) => motion),
    seeded(options.seed),
  )) {
    if (time >= seconds) break;
    await print(bytes);
  }
}
