import { Mean } from '../../math/mean.ts';
import { RelativeScale } from '../../math/relative-scale.ts';
import { type DancerPlace, defineModule, type Layout, PerDancer, PerSensor } from '../../module.ts';
import { anyOnline, axesModule, meanOverSensors } from '../axes.ts';
import { ENERGY } from './features.ts';
import { SensorIntensity } from './intensity.ts';

/** In seconds and g. With this time constant, the last minute makes up nearly nine tenths of the memory. */
const SCALE = { memory: 30, priorWeight: 2, leastUsual: 0.15 };
/** The ensemble's scale measures multiples of each dancer's usual intensity. */
const ENSEMBLE_SCALE = { ...SCALE, leastUsual: 0.6 };
const LEAST_REMEMBERED_RATIO = 0.2;
/** Less intensity than this, in g, is not dancing, and is not remembered. So a long rest does not change the scale. */
const LEAST_REMEMBERED = 0.05;
/** Intensity changes slowly, so the scale learns from one frame in this many. */
const LEARN_EVERY = 4;

const mean = new Mean();

const intensityOf = (table: Float64Array, { sensors }: DancerPlace): number =>
  meanOverSensors(table, sensors, ENERGY.sensor.intensity);

/** How much each dancer moves, against how that dancer has lately moved. */
export const energyModule = defineModule({
  name: 'energy',
  features: ENERGY,
  needs: { axes: axesModule },
  create({ settings }) {
    const scales = new PerDancer(() => new RelativeScale(SCALE));
    const ensembleScale = new RelativeScale(ENSEMBLE_SCALE);

    /** The root mean square lets one dancer who breaks out count, where a mean of many would hardly move. */
    function ensembleRatio(table: Float64Array, dancers: readonly DancerPlace[]): number {
      for (const dancer of dancers)
        if (anyOnline(table, dancer.sensors)) mean.add(scales.of(dancer).ratioOf(intensityOf(table, dancer)) ** 2);
      return Math.sqrt(mean.take());
    }

    return {
      sensors: new PerSensor(() => new SensorIntensity()),

      // The scale is only read here, so energy waits for no other dancer's sensor.
      dancer(table: Float64Array, dancer: DancerPlace) {
        table[dancer.slot + ENERGY.dancer.energy] = scales.of(dancer).place(intensityOf(table, dancer));
      },

      ensemble(table: Float64Array, { dancers, ensembleSlot }: Layout) {
        table[ensembleSlot + ENERGY.ensemble.energy] = ensembleScale.place(ensembleRatio(table, dancers));
      },

      frame(table: Float64Array, { dancers }: Layout, frame: number) {
        if (frame % LEARN_EVERY !== 0) return;
        for (const dancer of dancers) {
          const intensity = intensityOf(table, dancer);
          if (intensity > LEAST_REMEMBERED) scales.of(dancer).add(intensity, LEARN_EVERY / settings.rate);
        }
        const ratio = ensembleRatio(table, dancers);
        if (ratio > LEAST_REMEMBERED_RATIO) ensembleScale.add(ratio, LEARN_EVERY / settings.rate);
      },
    };
  },
});
