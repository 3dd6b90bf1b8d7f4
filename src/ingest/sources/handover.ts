import { type Packed, pack } from '../packing.ts';
import type { Sample } from '../sample.ts';

/** So many samples take the show well under a millisecond. */
const MOST_AT_ONCE = 64;
/** Samples that come thick and fast are gathered for this long, as each handing over has its price. */
const GATHER_MS = { few: 1, crowd: 5 };
/** Samples that have waited this long are dropped. */
const LATE_MS = 500;

/** On a source's thread: sends a lone sample at once, and a crowd's in small batches. */
export class Gatherer {
  isCrowd = false;
  private samples: Sample[] = [];
  private sentAt = -Infinity;
  private isPlanned = false;

  constructor(private readonly send: (samples: Packed) => void) {}

  push(samples: readonly Sample[]): void {
    for (const sample of samples) if (this.samples.push(sample) === MOST_AT_ONCE) this.flush();
    if (this.isPlanned) return;
    this.isPlanned = true;
    const wait = this.isCrowd ? GATHER_MS.crowd : GATHER_MS.few;
    if (performance.now() - this.sentAt < wait) setTimeout(this.finish, wait);
    else queueMicrotask(this.finish);
  }

  private readonly finish = (): void => {
    this.isPlanned = false;
    if (this.samples.length > 0) this.flush();
  };

  private flush(): void {
    this.send(pack(this.samples));
    this.samples = [];
    this.sentAt = performance.now();
  }
}

/** On the live thread: takes one batch at each turn of the event loop, so that a crowd gives way to the stage. */
export class Backlog<Batch> {
  private waiting: { batch: Batch; since: number }[] = [];
  private isBusy = false;
  private hasDropped = false;

  /** @param onDrop Called the first time only. */
  constructor(
    private readonly take: (batch: Batch) => void,
    private readonly onDrop: () => void,
  ) {}

  push(batch: Batch): void {
    this.waiting.push({ batch, since: performance.now() });
    if (!this.isBusy) this.next();
  }

  private readonly next = (): void => {
    const { waiting } = this;
    const now = performance.now();
    while (waiting.length > 0 && now - waiting[0].since > LATE_MS) {
      waiting.shift();
      if (!this.hasDropped) this.onDrop();
      this.hasDropped = true;
    }
    const first = waiting.shift();
    this.isBusy = first !== undefined;
    if (!first) return;
    setImmediate(this.next);
    this.take(first.batch);
  };
}
