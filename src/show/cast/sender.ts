import type { Seconds } from '../../base/units.ts';
import type { Sample } from '../../ingest/sample.ts';
import type { SenderIdentity } from '../../ingest/sources/source.ts';
import type { WaitingReport } from '../../protocol/index.ts';

/** A change of acceleration, in g, that a worn phone makes all the time and a phone on a table never does. */
const MOVEMENT_THRESHOLD = 0.15;

/** One device that sends to a source, whether or not it plays. */
export class Sender {
  /** The sensor id that it plays under, or waits for. It is unset until that has been decided. */
  part: { id: string; isRole: boolean } | undefined;
  /** Why it does not play. `left` means that it has said goodbye, so samples that are still on their way are dropped. */
  waitsAs: WaitingReport['state'] | 'left' | undefined;
  /** Whether the operator has told this spare to take over. */
  isChosen = false;
  heardAt: Seconds = -Infinity;
  /** When it was first heard after its latest silence. */
  returnedAt: Seconds = -Infinity;
  movedAt: Seconds = -Infinity;
  flashesUntil: Seconds = -Infinity;
  /** Identifies the device across reconnections and crashes. It is never given out, because it may hold a phone's token. */
  readonly key: string;
  private readonly restingAccel = [Number.NaN, Number.NaN, Number.NaN];

  /**
   * @param ownId The id under which its source knows it.
   * @param identity Absent unless it sends over the network.
   */
  constructor(
    readonly sourceName: string,
    readonly ownId: string,
    readonly identity: SenderIdentity | undefined,
    private readonly serial: number,
  ) {
    // A phone's token alone identifies it, so that typing another name does not undo a dismissal.
    this.key =
      identity && this.isKnownByToken ? identity.device : `${identity?.device ?? sourceName} ${this.claimedId}`;
  }

  get isKnownByToken(): boolean {
    return this.identity?.isPhonePage === true && this.identity.hasToken;
  }

  get claimedId(): string {
    return this.identity?.claimedId ?? this.ownId;
  }

  /** Names it in the status and in commands while it waits, when another device may have its id. */
  get waitingId(): string {
    return `${this.claimedId}#${this.serial}`;
  }

  hear({ values }: Sample, now: Seconds): void {
    this.heardAt = now;
    if (!this.part?.isRole) return;
    for (let axis = 0; axis < 3; axis++) {
      const change = Math.abs(values[axis] - this.restingAccel[axis]);
      if (change > MOVEMENT_THRESHOLD) this.movedAt = now;
      if (!(change <= MOVEMENT_THRESHOLD)) this.restingAccel[axis] = values[axis];
    }
  }
}
