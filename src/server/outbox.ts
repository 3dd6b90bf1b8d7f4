import { sendsPerTurn } from '../base/load-policy.ts';
import type { Client } from './client.ts';

/**
 * Sends to clients after the current turn of the event loop, a few at a time, so that they never delay OSC and MIDI.
 */
export class Outbox {
  private readonly queue: [Client, Buffer][] = [];

  post(client: Client, text: Buffer): void {
    if (this.queue.push([client, text]) === 1) setImmediate(this.sendFirst);
  }

  /**
   * Sleeps for 1 ms after the first few. A synthesizer that has just received a note is often scheduled on this core,
   * and cannot play until this thread sleeps.
   */
  private readonly sendFirst = (): void => {
    if (this.sendSome()) setTimeout(this.sendRest, 1);
  };

  private readonly sendRest = (): void => {
    if (this.sendSome()) setImmediate(this.sendRest);
  };

  /** Returns whether messages remain. */
  private sendSome(): boolean {
    const { queue } = this;
    for (const [client, text] of queue.splice(0, sendsPerTurn(queue.length))) client.send(text);
    return queue.length > 0;
  }
}
