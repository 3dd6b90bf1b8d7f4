import type { SensorBuffer, SensorHooks } from './sensor-buffer.ts';

/** A module's state for each sensor. The core makes one when a sensor joins, and calls its hooks. */
export class PerSensor<State extends SensorHooks = SensorHooks> {
  private states: State[] = [];

  constructor(private readonly create: (sensor: SensorBuffer) => State) {}

  /** @param sensor Its buffer, or its place in the layout. */
  of(sensor: { index: number }): State {
    return this.states[sensor.index];
  }

  at(index: number): State {
    return this.states[index];
  }

  /** For the core. */
  add(sensor: SensorBuffer): void {
    this.states[sensor.index] = this.create(sensor);
  }

  /** For the core: keeps the states with these indices, and numbers them from 0. */
  keepOnly(indices: readonly number[]): void {
    this.states = indices.map((index) => this.states[index]);
  }
}
