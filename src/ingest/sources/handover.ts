import { batchIntervalFor, SOURCE_LOAD } from '../../base/load-policy.ts';
import { type Packed, pack } from '../packing.ts';
import type { Sample } from '../sample.ts';

/** On a source's thread: sends a lone sample at once, and a crowd's in small batches. */
export class Gatherer {
  /** How many sensors the source has. The more there are, the longer samples are collected. */
  sensorCount = 0;
  private samples: Sample[] = [];
  private sentAt = -Infinity;
  private isPlanned = false;

  constructor(private readonly send: (samples: Packed) => void) {}

  push(samples: readonly Sample[]): void {
    for (const sample of samples) if (this.samples.push(sample) === SOURCE_LOAD.maxBatchSamples) this.flush();
    if (this.isPlanned) return;
    this.isPlanned = true;
    const wait = batchIntervalFor(this.sensorCount);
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
    while (waiting.length > 0 && now - waiting[0].since > SOURCE_LOAD.maxBatchAgeMs) {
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
