import { excerpt, messageOf } from '../base/problem.ts';
import { type OscMessage, readOsc } from '../ingest/formats/osc/packet.ts';
import type { Token } from '../net/trust.ts';
import type { ShowController } from '../show/controller.ts';
import { commandIn } from './osc-commands.ts';

const WARNING_INTERVAL_MS = 1000;

/** Runs the commands in OSC packets from any transport. It logs at most one failed command a second. */
export class OscCommandHandler {
  private warnedAt = -Infinity;
  private skipped = 0;

  constructor(
    private readonly controller: ShowController,
    private readonly token: Token,
    private readonly title: string,
  ) {}

  handlePacket(packet: Buffer, needsToken: boolean): void {
    const messages = readOsc(packet);
    if (!messages) this.skip('a packet that is not OSC');
    for (const message of messages ?? [])
      this.runCommand(message, needsToken).catch((error) =>
        this.warn(`OSC command ${excerpt(message.address).slice(1, -1)}: ${messageOf(error)}`),
      );
  }

  /** Warns at the first, tenth, hundredth and so on, so that a stream of bad packets does not fill the log. */
  readonly skip = (reason: string): void => {
    if (Number.isInteger(Math.log10(++this.skipped)))
      this.controller.log.warn(
        `${this.title} has skipped ${reason} (${this.skipped} so far). Check what sends to its port.`,
      );
  };

  private async runCommand(message: OscMessage, needsToken: boolean): Promise<void> {
    if (needsToken && !this.token.matches(message.args.pop())) throw new Error('its last argument must be the token.');
    const command = commandIn(message);
    if (command) await this.controller.run(command);
  }

  private warn(message: string): void {
    if (performance.now() - this.warnedAt < WARNING_INTERVAL_MS) return;
    this.warnedAt = performance.now();
    this.controller.log.warn(message);
  }
}
