import type { Frame, Hertz, Slot } from '../../../base/units.ts';
import { defineModule, PerSensor, type SensorBuffer, type SensorHooks } from '../../module.ts';
import { orientationModule } from '../orientation/module.ts';
import type { SensorOrientation } from '../orientation/sensor.ts';
import { MotionSignals } from './motion-signals.ts';

class SensorSignals extends MotionSignals implements SensorHooks {
  constructor(
    rate: Hertz,
    private readonly sensor: SensorBuffer,
    private readonly needs: { orientation: { sensors: PerSensor<SensorOrientation> } },
  ) {
    super(rate, sensor.historyFrames);
  }

  frame(_table: Float64Array, _slot: Slot, axes: Float64Array, continues: boolean, frame: Frame): void {
    this.push(frame, axes, this.needs.orientation.sensors.of(this.sensor).up, continues);
  }

  growHistory(): void {
    this.keepFrames(this.sensor.historyFrames);
  }
}

export interface Signals {
  sensors: PerSensor<MotionSignals & SensorHooks>;
}

/** It has no features. It prepares the signals from which lag and tempo are found. */
export const signalsModule = defineModule({
  name: 'signals',
  needs: { orientation: orientationModule },
  create: ({ settings, needs }): Signals => ({
    sensors: new PerSensor((sensor) => new SensorSignals(settings.rate, sensor, needs)),
  }),
});
