import type { Seconds } from '../../../base/units.ts';
import { halfOf } from '../../core/placement.ts';
import {
  defineFeatures,
  defineModule,
  event,
  type ModuleHooks,
  PerDancer,
  PerSensor,
  type SensorBuffer,
  type SensorHooks,
} from '../../module.ts';
import { levelModule } from '../level.ts';
import { orientationModule } from '../orientation/module.ts';
import { PeakDetector } from './detector.ts';
import { AccentSelector } from './selector.ts';

export const ACCENT = defineFeatures({
  dancer: {
    accent: event("The body lands or a limb stops short, with its strength among the dancer's recent accents"),
    accentDirection: event('Sent just before each accent. Which way the movement went: 0 down, 0.5 sideways, 1 up'),
    accentSharpness: event('Sent just before each accent. How suddenly it came: 0 for a swell, 1 for a knock'),
    accentHeight: event('Sent just before each accent. Where on the body it was: 0 a leg, 0.5 the trunk, 1 an arm'),
  },
});

const HEIGHTS = { lower: 0, trunk: 0.5, upper: 1 };
/** Another sensor's force adds to a peak if its newest sample is this close in time. No sensor is waited for. */
const SIMULTANEOUS: Seconds = 0.05;

/** Landings and stops, judged against how each dancer has lately moved. Each is emitted during the sample that shows it. */
export const accentModule = defineModule({
  name: 'accent',
  features: ACCENT,
  needs: { level: levelModule, orientation: orientationModule },
  create({ needs, core }): ModuleHooks {
    const selectors = new PerDancer(() => new AccentSelector());

    class SensorAccents extends PeakDetector implements SensorHooks {
      /** The time of the newest sample. */
      time: Seconds = -Infinity;
      isUpright = false;

      constructor(readonly sensor: SensorBuffer) {
        super();
      }

      sample(_: Float64Array, interval: Seconds, continues: boolean): void {
        const { filter } = needs.orientation.sensors.of(this.sensor);
        this.isUpright = filter.isKnown;
        if (!continues) this.reset();
        else if (this.isUpright) this.push(filter.acceleration, true, interval);
        else this.push(needs.level.sensors.of(this.sensor).highPassed, false, interval);
      }

      afterSample(time: Seconds): void {
        this.time = time;
        if (this.isPeak && this.force > 0) judge(this);
      }
    }
    const sensors: PerSensor<SensorAccents> = new PerSensor((sensor) => new SensorAccents(sensor));

    function judge(peak: SensorAccents): void {
      const { sensor, time } = peak;
      const wearer = core.layout.dancers[core.layout.sensors[sensor.index]?.wearer];
      if (!wearer) return;
      let force = 0;
      let ambient = 0;
      let count = 0;
      for (const place of wearer.sensors) {
        const other = sensors.of(place);
        if (Math.abs(other.time - time) > SIMULTANEOUS) continue;
        if (other.force > peak.force) return;
        force += Math.max(0, other.force);
        ambient += other.ambient;
        count++;
      }
      const strength = selectors.of(wearer).select(force / count, ambient / count, time);
      const place = strength > 0 ? core.refresh(sensor) : undefined;
      if (!place) return;
      const { slot } = core.layout.dancers[place.wearer];
      const { accent, accentDirection, accentSharpness, accentHeight } = ACCENT.dancer;
      core.emit(slot + accentDirection, peak.isUpright ? peak.direction : 0.5, time);
      core.emit(slot + accentSharpness, peak.sharpness, time);
      core.emit(slot + accentHeight, HEIGHTS[halfOf(place.limb) ?? 'trunk'], time);
      core.emit(slot + accent, strength, time);
    }

    return { sensors };
  },
});
