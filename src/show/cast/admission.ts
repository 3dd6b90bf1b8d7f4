import { z } from 'zod';
import { MAX_SENSORS } from '../../ingest/tally.ts';
import type { Sender } from './sender.ts';

/** What crash recovery stores. Devices are named by their keys. */
export const admissionSchema = z.object({
  /** The devices that may play while the cast is closed. It is absent while the cast is open. */
  admitted: z.array(z.string()).optional(),
  dismissed: z.array(z.string()),
  /** For each part of a role, the device that was first to play it. */
  principals: z.array(z.tuple([z.string(), z.string()])),
});

export type AdmissionState = z.output<typeof admissionSchema>;

/** Remembers who may play. It outlasts a restart of a source, and a crash. */
export class Admission {
  private admitted: Set<string> | undefined;
  private dismissed = new Set<string>();
  private principals = new Map<string, string>();

  get isClosed(): boolean {
    return this.admitted !== undefined;
  }

  get state(): AdmissionState {
    const { admitted, dismissed, principals } = this;
    return { admitted: admitted && [...admitted], dismissed: [...dismissed], principals: [...principals] };
  }

  restore({ admitted, dismissed, principals }: AdmissionState): void {
    this.admitted = admitted && new Set(admitted);
    this.dismissed = new Set(dismissed);
    this.principals = new Map(principals);
  }

  /** @param present The devices that may go on playing. */
  close(present: readonly Sender[]): void {
    this.admitted ??= new Set(present.map(({ key }) => key));
  }

  open(): void {
    this.admitted = undefined;
  }

  /** Wired and replayed sensors are the operator's own, so a closed cast does not keep them out. */
  whyKeptOut({ key, identity, isKnownByToken, waitsAs }: Sender): 'dismissed' | 'newcomer' | undefined {
    if (isKnownByToken ? this.dismissed.has(key) : waitsAs === 'dismissed') return 'dismissed';
    return identity && this.admitted && !this.admitted.has(key) ? 'newcomer' : undefined;
  }

  /** Only the phone page can say that it has been dismissed, so only it stays out after it has stopped sending. */
  dismiss(sender: Sender, isSending: boolean): void {
    this.admitted?.delete(sender.key);
    this.dropPrincipal(sender);
    if (isSending && sender.isKnownByToken) this.dismissed.add(sender.key);
  }

  letIn({ key }: Sender): void {
    this.dismissed.delete(key);
    this.admitted?.add(key);
  }

  isPrincipal({ part, key }: Sender): boolean {
    return part !== undefined && this.principals.get(part.id) === key;
  }

  setPrincipal({ part, key }: Sender): void {
    if (!part) return;
    this.principals.set(part.id, key);
    // A sender can invent any number of limbs for a role, so the oldest entries make room.
    for (const oldest of this.principals.keys()) {
      if (this.principals.size <= MAX_SENSORS) break;
      this.principals.delete(oldest);
    }
  }

  offerPrincipal(sender: Sender): void {
    if (sender.part && !this.principals.has(sender.part.id)) this.setPrincipal(sender);
  }

  dropPrincipal(sender: Sender): void {
    if (sender.part && this.isPrincipal(sender)) this.principals.delete(sender.part.id);
  }
}
