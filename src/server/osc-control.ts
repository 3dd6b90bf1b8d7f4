import type { Connection } from '../ingest/sources/device.ts';
import { listenForOsc } from '../ingest/sources/network/osc-listener.ts';
import type { OscPlace } from '../net/schema.ts';
import { isLoopback, type Token } from '../net/trust.ts';
import type { ShowController } from '../show/controller.ts';
import { KeptOpen } from './kept-open.ts';
import { OscOperator } from './osc-operator.ts';

/** Listens for commands and inputs by OSC, where the config's `control` says. */
export class OscControl extends KeptOpen<OscPlace> {
  private readonly operator: OscOperator;

  constructor(
    desk: ShowController,
    private readonly token: Token,
  ) {
    super('OSC control', desk.log);
    this.operator = new OscOperator(desk, token, 'OSC control');
    desk.onConfig.add(({ control }) => this.moveTo(control));
    this.moveTo(desk.show.config.control);
  }

  protected async listen(place: OscPlace, lost: () => void): Promise<Connection & { news: string }> {
    const { operator } = this;
    const needsToken = !isLoopback(place.host);
    const packet = (bytes: Buffer): void => operator.hear(bytes, needsToken);
    const { close } = await listenForOsc(place, { packet, broken: operator.skip, lost });
    const how = place.transport === 'tcp' ? ' by TCP' : '';
    const mend = needsToken ? `, with the token ${this.token.text} as their last argument` : '';
    return { close, news: `OSC commands are heard on ${place.host}:${place.port}${how}${mend}.` };
  }
}
