import { BluetoothSource } from './hardware/bluetooth.ts';
import { MidiSource } from './hardware/midi.ts';
import { SerialSource } from './hardware/serial.ts';
import { UsbSource } from './hardware/usb.ts';
import { MqttSource } from './network/mqtt-source.ts';
import { OscSource } from './network/osc-source.ts';
import { WebSource } from './network/web-source.ts';
import { Replay } from './playback/replay.ts';
import { Simulator } from './playback/simulator.ts';
import type { SourceConfig } from './schema.ts';
import type { Source, SourceHost } from './source.ts';

export function createSource(name: string, config: SourceConfig, host: SourceHost): Source {
  switch (config.type) {
    case 'serial':
      return new SerialSource(name, config, host);
    case 'usb':
      return new UsbSource(name, config, host);
    case 'bluetooth':
      return new BluetoothSource(name, config, host);
    case 'midi':
      return new MidiSource(name, config, host);
    case 'osc':
      return new OscSource(name, config, host);
    case 'http':
    case 'phones':
      return new WebSource(name, config, host);
    case 'mqtt':
      return new MqttSource(name, config, host);
    case 'replay':
      return new Replay(name, config, host);
    case 'simulate':
      return new Simulator(name, config, host);
  }
}

/**
 * How fast the show's clock runs. If every source plays at the same speed, the clock runs at that speed, so the
 * features keep the values that they have in the take. With a live sensor present, the clock keeps real time and the
 * recorded movement itself is sped up.
 */
export function clockSpeed(sources: SourceConfig[]): number {
  const speeds = new Set(sources.map((source) => ('speed' in source ? source.speed : 1)));
  return speeds.size === 1 ? [...speeds][0] : 1;
}
