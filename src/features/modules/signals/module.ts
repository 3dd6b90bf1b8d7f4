import type { Frame, Hertz, Slot } from '../../../base/units.ts';
import { defineModule, PerSensor, type SensorBuffer, type SensorHooks } from '../../module.ts';
import { orientationModule } from '../orientation/module.ts';
import type { SensorOrientation } from '../orientation/sensor.ts';
import { MotionSignals } from './motion-signals.ts';
import { COMPARED } from './signal-list.ts';

class SensorSignals extends MotionSignals implements SensorHooks {
  constructor(
    rate: Hertz,
    private readonly sensor: SensorBuffer,
    private readonly signals: Signals,
    private readonly needs: { orientation: { sensors: PerSensor<SensorOrientation> } },
  ) {
    super(rate, sensor.historyFrames);
  }

  frame(_table: Float64Array, _slot: Slot, axes: Float64Array, continues: boolean, frame: Frame): void {
    this.push(frame, axes, this.needs.orientation.sensors.of(this.sensor).up, continues, this.signals.comparedCount);
  }

  growHistory(): void {
    this.keepFrames(this.sensor.historyFrames);
  }
}

export interface Signals {
  sensors: PerSensor<MotionSignals & SensorHooks>;
  /** How many of the signals for comparing dancers are needed. The lag module lowers it when all wear many sensors. */
  comparedCount: number;
}

/** It has no features. It prepares the signals from which lag and tempo are found. */
export const signalsModule = defineModule({
  name: 'signals',
  needs: { orientation: orientationModule },
  create({ settings, needs }): Signals {
    const signals: Signals = {
      sensors: new PerSensor((sensor) => new SensorSignals(settings.rate, sensor, signals, needs)),
      comparedCount: COMPARED.length,
    };
    return signals;
  },
});
