import { z } from 'zod';
import type { Seconds } from '../../../base/units.ts';
import {
  defineFeatures,
  defineModule,
  event,
  PerDancer,
  PerSensor,
  type SensorBuffer,
  type SensorHooks,
} from '../../module.ts';
import { levelModule } from '../level.ts';
import { HitDetector } from './detector.ts';

const hit = (where: string) => event(`A strike, stamp or landing ${where}, with its strength`);

export const HITS = defineFeatures({
  sensor: { hit: hit('at this sensor') },
  dancer: { hit: hit('of any limb') },
  dancerLimb: { hit: hit('of this limb') },
});

const SETTINGS = {
  hit: z
    .strictObject({
      threshold: z.number().positive().max(100).default(0.9).describe('The least sudden change of acceleration, in g'),
      minIntervalMs: z.number().min(20).max(10_000).default(100),
    })
    .prefault({}),
};

/** A landing reaches all of a dancer's sensors within this long, and is one hit of the dancer. */
const SAME_HIT: Seconds = 0.07;

/** Impacts. Each is emitted during the sample that shows it. */
export const hitsModule = defineModule({
  name: 'hits',
  features: HITS,
  settings: SETTINGS,
  liveSettings: ['hit'],
  needs: { level: levelModule },
  create({ settings, needs, core }) {
    // Several are remembered, because sensors that send in bursts report out of order.
    const recentHits = new PerDancer(() => [-Infinity, -Infinity, -Infinity]);

    function emit(sensor: SensorBuffer, strength: number, time: Seconds): void {
      const place = core.refresh(sensor);
      if (!place) return;
      core.emit(place.slot + HITS.sensor.hit, strength, time);
      core.emit(place.limbSlot + HITS.dancerLimb.hit, strength, time);
      const dancer = core.layout.dancers[place.wearer];
      const recent = recentHits.of(dancer);
      if (recent.some((other) => Math.abs(time - other) < SAME_HIT)) return;
      recent.copyWithin(1, 0)[0] = time;
      core.emit(dancer.slot + HITS.dancer.hit, strength, time);
    }

    function detect(sensor: SensorBuffer): SensorHooks {
      const detector = new HitDetector(settings.hit);
      return {
        sample(_, { interval, continues }) {
          if (continues) detector.push(needs.level.sensors.of(sensor).highPassed, interval);
          else detector.reset();
        },
        afterSample(time) {
          if (detector.strength > 0) emit(sensor, detector.strength, time);
        },
      };
    }

    return { sensors: new PerSensor(detect) };
  },
});
