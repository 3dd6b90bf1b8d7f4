import { sendsPerTurn } from '../base/load-policy.ts';
import type { Client } from './client.ts';

/** Sends to clients after the present turn and a few at a time, so that many of them never delay OSC and MIDI. */
export class Outbox {
  private readonly waiting: [Client, Buffer][] = [];

  post(client: Client, text: Buffer): void {
    if (this.waiting.push([client, text]) === 1) setImmediate(this.begin);
  }

  /** A synthesizer that has just been sent a note is often woken on this core, and cannot play until this thread rests. */
  private readonly begin = (): void => {
    if (this.sendSome()) setTimeout(this.goOn, 1);
  };

  private readonly goOn = (): void => {
    if (this.sendSome()) setImmediate(this.goOn);
  };

  /** Returns whether there is more. */
  private sendSome(): boolean {
    const { waiting } = this;
    for (const [client, text] of waiting.splice(0, sendsPerTurn(waiting.length))) client.send(text);
    return waiting.length > 0;
  }
}
