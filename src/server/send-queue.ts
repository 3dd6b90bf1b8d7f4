import { sendsPerTurn } from '../base/load-policy.ts';
import type { Client } from './client.ts';

interface Delivery {
  text: Buffer;
  clients: Client[];
  /** How many of them it has been sent to. */
  sent: number;
  /** If given, a client that has left this set in the meantime is skipped. */
  members: ReadonlySet<Client> | undefined;
}

/**
 * Sends to clients after the current turn of the event loop, a few at a time, so that they never delay OSC and MIDI.
 * Urgent messages overtake the others. Within each of the two kinds, the order is kept.
 */
export class SendQueue {
  private readonly urgent: Delivery[] = [];
  private readonly ordinary: Delivery[] = [];
  private unsent = 0;

  post(text: Buffer, clients: Client[], members?: ReadonlySet<Client>): void {
    this.add(this.ordinary, { text, clients, sent: 0, members });
  }

  /** For events and MIDI, which should not wait for a frame that is on its way to hundreds of clients. */
  postUrgently(text: Buffer, clients: Client[], members?: ReadonlySet<Client>): void {
    this.add(this.urgent, { text, clients, sent: 0, members });
  }

  private add(queue: Delivery[], delivery: Delivery): void {
    if (delivery.clients.length === 0) return;
    if (this.unsent === 0) setImmediate(this.sendFirst);
    queue.push(delivery);
    this.unsent += delivery.clients.length;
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
    for (let count = Math.min(this.unsent, sendsPerTurn(this.unsent)); count > 0; count--) {
      const queue = this.urgent.length > 0 ? this.urgent : this.ordinary;
      const delivery = queue[0];
      const client = delivery.clients[delivery.sent++];
      if (delivery.sent === delivery.clients.length) queue.shift();
      this.unsent--;
      if (delivery.members?.has(client) !== false) client.send(delivery.text);
    }
    return this.unsent > 0;
  }
}
