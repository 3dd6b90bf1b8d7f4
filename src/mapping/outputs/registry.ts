import type { Log } from '../../base/problem.ts';
import type { Seconds } from '../../base/units.ts';
import { AudioOutput } from '../audio/output.ts';
import { MidiOutput, NO_PORT } from './midi.ts';
import { MidiConnection } from './midi-connection.ts';
import { MqttOutput } from './mqtt.ts';
import type { NamedValues } from './named-values.ts';
import { OscOutput } from './osc.ts';
import type { Output } from './output.ts';
import type { OutputConfig } from './schema.ts';
import { StompOutput } from './stomp.ts';

export interface OutputHost {
  log: Log;
  named: NamedValues;
  /** The playback speed: seconds of the show's time for each real second. */
  speed(): number;
  now(): Seconds;
}

/** Creates an output without opening it. All `ws` outputs share one object, because there is one WebSocket server. */
export function createOutput(name: string, config: OutputConfig, { named, log, speed, now }: OutputHost): Output {
  switch (config.type) {
    case 'osc':
      return new OscOutput(name, config, log, now);
    case 'midi': {
      const { port, virtual } = config;
      return new MidiOutput(port ? new MidiConnection(name, { port, virtual }, log, speed) : NO_PORT, config);
    }
    case 'audio':
      return new AudioOutput(NO_PORT, config);
    case 'mqtt':
      return new MqttOutput(name, config, log, now);
    case 'stomp':
      return new StompOutput(name, config, log, now);
    case 'ws':
      return named;
  }
}
