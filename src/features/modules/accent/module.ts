import { halfOf } from '../../core/placement.ts';
import { defineFeatures, defineModule, event, PerDancer, PerSensor } from '../../module.ts';
import { energyModule } from '../energy/module.ts';
import { kinematicsModule } from '../kinematics.ts';
import { AccentSelector } from './selector.ts';
import { SensorPeaks } from './sensor.ts';

// An accent's kind is sent as events too, so that it reaches every output with its accent, whatever the output's rate.
export const ACCENT = defineFeatures({
  dancer: {
    accent: event("The body lands or a limb stops short, with its strength among the dancer's recent accents"),
    accentDirection: event('Sent just before each accent. Which way the movement went: 0 down, 0.5 sideways, 1 up'),
    accentSharpness: event('Sent just before each accent. How suddenly it came: 0 for a swell, 1 for a knock'),
    accentHeight: event('Sent just before each accent. Where on the body it was: 0 a leg, 0.5 the trunk, 1 an arm'),
  },
});

const HEIGHTS = { lower: 0, trunk: 0.5, upper: 1 };

/** Landings and stops, judged against how each dancer has lately moved. No sensor waits for another. */
export const accentModule = defineModule({
  name: 'accent',
  features: ACCENT,
  needs: { kinematics: kinematicsModule, energy: energyModule },
  create({ needs, core }) {
    const sensors: PerSensor<SensorPeaks> = new PerSensor((sensor) => new SensorPeaks(sensor, needs, onPeak));
    const selectors = new PerDancer(() => new AccentSelector(sensors));

    function onPeak(peaks: SensorPeaks): void {
      const { sensor, detector, time } = peaks;
      // A sensor that is still waiting to join has no place in the layout.
      const wearer = core.layout.dancers[core.layout.sensors[sensor.index]?.wearer];
      const strength = wearer ? selectors.of(wearer).select(peaks, wearer.sensors) : 0;
      const place = strength > 0 ? core.refresh(sensor) : undefined;
      if (!place) return;
      const { slot } = core.layout.dancers[place.wearer];
      const { accent, accentDirection, accentSharpness, accentHeight } = ACCENT.dancer;
      core.emit(slot + accentDirection, detector.direction, time);
      core.emit(slot + accentSharpness, detector.sharpness, time);
      core.emit(slot + accentHeight, HEIGHTS[halfOf(place.limb) ?? 'trunk'], time);
      core.emit(slot + accent, strength, time);
    }

    return { sensors };
  },
});
