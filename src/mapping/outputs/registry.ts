import type { Log } from '../../problem.ts';
import type { OutputConfig } from '../schema.ts';
import { MidiOutput } from './midi.ts';
import { MidiConnection } from './midi-connection.ts';
import type { NamedValues } from './named-values.ts';
import { OscOutput } from './osc.ts';
import type { Output } from './output.ts';

/** Opens nothing yet. All `ws` outputs are one, as there is one WebSocket. */
export function createOutput(name: string, config: OutputConfig, named: NamedValues, log: Log): Output {
  switch (config.type) {
    case 'osc':
      return new OscOutput(name, config, log);
    case 'midi':
      return new MidiOutput(new MidiConnection(name, config, log));
    case 'ws':
      return named;
  }
}
