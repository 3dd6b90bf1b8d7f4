/**
 * The result of looking for a packet at one offset: its length, `wait` for more bytes, or `none` if no packet starts
 * there.
 */
export type Scan = number | 'wait' | 'none';

export interface ScanListener {
  /** @param isLast No more bytes will come, for now or for good. */
  scan(bytes: Buffer, at: number, isLast: boolean): Scan;
  /** Reports a run of bytes that were not a packet, just before the packet that follows them. */
  skipped(count: number): void;
}

/** Finds packets in a stream that has no framing. Where no packet starts, it tries the next byte. */
export class Scanner {
  private rest: Buffer = Buffer.alloc(0);
  private skipped = 0;

  constructor(private readonly listener: ScanListener) {}

  write(chunk: Uint8Array, isLast = false): void {
    const bytes = Buffer.concat([this.rest, chunk]);
    let at = 0;
    while (at < bytes.length) {
      const scan = this.listener.scan(bytes, at, isLast);
      if (scan === 'wait') break;
      if (scan === 'none') this.skipped++;
      at += scan === 'none' ? 1 : scan;
    }
    this.rest = bytes.subarray(at);
  }

  /** Called by the listener when it has found a packet. */
  found(): void {
    const { skipped } = this;
    this.skipped = 0;
    if (skipped > 0) this.listener.skipped(skipped);
  }

  end(): void {
    this.write(Buffer.alloc(0), true);
    while (this.rest.length > 0) {
      this.skipped++;
      this.rest = this.rest.subarray(1);
      this.write(Buffer.alloc(0), true);
    }
    this.found();
  }
}
