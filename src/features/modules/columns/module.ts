import type { Seconds } from '../../../base/units.ts';
import type { FeatureInfo } from '../../core/declaration.ts';
import { safeName } from '../../core/paths.ts';
import type { Column } from '../../core/sensor-buffer.ts';
import {
  type Core,
  defineModule,
  fraction,
  PerSensor,
  quantity,
  type SensorBuffer,
  type SensorHooks,
} from '../../module.ts';
import { PROXIMITY, Proximity, proximityName } from './proximity.ts';

const MAX_COLUMNS = 64;
/** A larger value is a device's mark for a missing one. */
const LARGEST = 1e30;

const field = (axis: string) => quantity('uT', [-100, 100], `Magnetic field along ${axis}`);
const velocity = (axis: string) => quantity('mm/s', [-10, 10], `A geophone's velocity along ${axis}`);
const capacitance = quantity('counts', [0, 4095], 'A capacitive reading: higher is nearer');

/** Measurements that some devices add. A sample table may bring others. */
const KNOWN: Record<string, FeatureInfo> = {
  mx: field('x'),
  my: field('y'),
  mz: field('z'),
  battery: quantity('V', [3.3, 4.2], 'Battery voltage'),
  temperature: quantity('degC', [0, 40], 'Temperature'),
  pressure: quantity('Pa', [95_000, 105_000], 'Air pressure'),
  vx: velocity('x'),
  vy: velocity('y'),
  vz: velocity('z'),
  cap1: capacitance,
  cap2: capacitance,
  cap3: capacitance,
  cap4: capacitance,
  'proximity/{other}': fraction('How near another Sensemble node is: 0 beyond about 50 cm, 1 touching'),
};

const UNKNOWN = fraction('A further value from the device');

function columnNamed(name: string): Column {
  const value = Number.NaN;
  if (!name.startsWith(PROXIMITY)) return { name, value, info: Object.hasOwn(KNOWN, name) ? KNOWN[name] : UNKNOWN };
  const other = safeName(name.slice(PROXIMITY.length));
  return { name, value, info: KNOWN['proximity/{other}'], leaf: PROXIMITY + other, names: { other } };
}

interface Measurement {
  column: Column;
  /** For a capacitive channel, the column that is derived from it. */
  proximity?: { column: Column; filter: Proximity };
}

class SensorColumns implements SensorHooks {
  private readonly byName = new Map<string, Measurement>();

  constructor(
    private readonly sensor: SensorBuffer,
    private readonly core: Core,
  ) {}

  extras(extras: Record<string, number>, interval: Seconds): void {
    for (const name in extras) {
      const measurement = this.byName.get(name) ?? this.add(name);
      if (!measurement) continue;
      const { column, proximity } = measurement;
      column.value = Math.abs(extras[name]) < LARGEST ? extras[name] : Number.NaN;
      if (proximity) proximity.column.value = proximity.filter.push(column.value, interval);
    }
  }

  private add(name: string): Measurement | undefined {
    const { columns, id } = this.sensor;
    if (columns.length >= MAX_COLUMNS) return undefined;
    const derived = proximityName(id, name);
    const proximity = derived ? { column: columnNamed(derived), filter: new Proximity() } : undefined;
    const measurement = { column: columnNamed(name), proximity };
    columns.push(measurement.column);
    if (proximity) columns.push(proximity.column);
    this.byName.set(name, measurement);
    this.core.invalidateLayout(this.sensor);
    return measurement;
  }
}

/** What a device measures besides movement. It always runs, as a column may have any name. */
export const columnsModule = defineModule({
  name: 'columns',
  optionalFeatures: { sensor: KNOWN },
  alwaysRuns: true,
  create: ({ core }) => ({ sensors: new PerSensor((sensor) => new SensorColumns(sensor, core)) }),
});
