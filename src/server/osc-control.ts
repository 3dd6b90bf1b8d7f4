import type { Connection } from '../ingest/sources/device.ts';
import { listenForOsc } from '../ingest/sources/network/osc-listener.ts';
import type { OscPlace } from '../net/schema.ts';
import { isLoopback, type Token } from '../net/trust.ts';
import type { ShowController } from '../show/controller.ts';
import { OscCommandHandler } from './osc-command-handler.ts';
import { RetryingListener } from './retrying-listener.ts';

/** Listens for OSC commands and inputs on the port that `control` configures. */
export class OscControl extends RetryingListener<OscPlace> {
  private readonly commands: OscCommandHandler;

  constructor(
    controller: ShowController,
    private readonly token: Token,
  ) {
    super('OSC control', controller.log);
    this.commands = new OscCommandHandler(controller, token, 'OSC control');
    controller.onConfig.add(({ control }) => this.moveTo(control));
    this.moveTo(controller.show.config.control);
  }

  protected async listen(address: OscPlace, lost: () => void): Promise<Connection & { announcement: string }> {
    const { commands } = this;
    const needsToken = !isLoopback(address.host);
    const packet = (bytes: Buffer): void => commands.handlePacket(bytes, needsToken);
    const { close } = await listenForOsc(address, { packet, broken: commands.skip, lost });
    const how = address.transport === 'tcp' ? ' by TCP' : '';
    const tokenHint = needsToken ? `, with the token ${this.token.text} as their last argument` : '';
    return { close, announcement: `OSC commands are heard on ${address.host}:${address.port}${how}${tokenHint}.` };
  }
}
