import { batchIntervalFor, SOURCE_LOAD } from '../../base/load-policy.ts';
import { type Packed, pack } from '../packing.ts';
import type { Sample } from '../sample.ts';

/** Runs on a source's thread. It sends an isolated sample at once, and closely spaced samples in small batches. */
export class SampleBatcher {
  /** How many sensors the source has. The more there are, the longer samples are collected. */
  sensorCount = 0;
  private samples: Sample[] = [];
  private sentAt = -Infinity;
  private isScheduled = false;

  constructor(private readonly send: (samples: Packed) => void) {}

  push(samples: readonly Sample[]): void {
    for (const sample of samples) if (this.samples.push(sample) === SOURCE_LOAD.maxBatchSamples) this.flush();
    if (this.isScheduled) return;
    this.isScheduled = true;
    const wait = batchIntervalFor(this.sensorCount);
    if (performance.now() - this.sentAt < wait) setTimeout(this.flushScheduled, wait);
    else queueMicrotask(this.flushScheduled);
  }

  private readonly flushScheduled = (): void => {
    this.isScheduled = false;
    if (this.samples.length > 0) this.flush();
  };

  private flush(): void {
    this.send(pack(this.samples));
    this.samples = [];
    this.sentAt = performance.now();
  }
}

/**
 * Runs on the live thread. It delivers one batch in each turn of the event loop, so that performers' samples from other
 * sources get in between, and it drops batches that have waited too long.
 */
export class BatchQueue<Batch> {
  private queue: { batch: Batch; queuedAt: number }[] = [];
  private isBusy = false;
  private hasDropped = false;

  /** @param onDrop Called for the first dropped batch only. */
  constructor(
    private readonly deliver: (batch: Batch) => void,
    private readonly onDrop: () => void,
  ) {}

  push(batch: Batch): void {
    this.queue.push({ batch, queuedAt: performance.now() });
    if (!this.isBusy) this.next();
  }

  private readonly next = (): void => {
    const { queue } = this;
    const now = performance.now();
    while (queue.length > 0 && now - queue[0].queuedAt > SOURCE_LOAD.maxBatchAgeMs) {
      queue.shift();
      if (!this.hasDropped) this.onDrop();
      this.hasDropped = true;
    }
    const oldest = queue.shift();
    this.isBusy = oldest !== undefined;
    if (!oldest) return;
    setImmediate(this.next);
    this.deliver(oldest.batch);
  };
}
