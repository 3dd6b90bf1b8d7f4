import { excerpt, messageOf } from '../base/problem.ts';
import { type OscMessage, readOsc } from '../ingest/formats/osc/packet.ts';
import type { Token } from '../net/trust.ts';
import type { ShowController } from '../show/controller.ts';
import { commandIn } from './osc-commands.ts';

const QUIET_MS = 1000;

/** Carries out the commands in OSC packets, however they came. It complains at most once a second. */
export class OscOperator {
  private warnedAt = -Infinity;
  private skipped = 0;

  constructor(
    private readonly desk: ShowController,
    private readonly token: Token,
    private readonly title: string,
  ) {}

  hear(packet: Buffer, needsToken: boolean): void {
    const messages = readOsc(packet);
    if (!messages) this.skip('a packet that is not OSC');
    for (const message of messages ?? [])
      this.obey(message, needsToken).catch((error) =>
        this.complain(`OSC command ${excerpt(message.address).slice(1, -1)}: ${messageOf(error)}`),
      );
  }

  /** Said at the first, the tenth, the hundredth and so on, so that a stream of them does not fill the log. */
  readonly skip = (reason: string): void => {
    if (Number.isInteger(Math.log10(++this.skipped)))
      this.desk.log.warn(`${this.title} has skipped ${reason} (${this.skipped} so far). Check what sends to its port.`);
  };

  private async obey(message: OscMessage, needsToken: boolean): Promise<void> {
    if (needsToken && !this.token.matches(message.args.pop())) throw new Error('its last argument must be the token.');
    const command = commandIn(message);
    if (command) await this.desk.run(command);
  }

  private complain(message: string): void {
    if (performance.now() - this.warnedAt < QUIET_MS) return;
    this.warnedAt = performance.now();
    this.desk.log.warn(message);
  }
}
