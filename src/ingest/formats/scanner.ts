/** What a format makes of the bytes at one place: how many it has used, or that it needs more, or that none fits. */
export type Scan = number | 'wait' | 'none';

export interface ScanListener {
  /** @param isLast No more bytes will come, for now or for good. */
  scan(bytes: Buffer, at: number, isLast: boolean): Scan;
  /** So many bytes in a row were no packet. Told just before the packet that follows them. */
  passed(count: number): void;
}

/** Finds packets in a stream that has no framing: where none begins, it tries one byte further on. */
export class Scanner {
  private rest: Buffer = Buffer.alloc(0);
  private passed = 0;

  constructor(private readonly listener: ScanListener) {}

  write(chunk: Uint8Array, isLast = false): void {
    const bytes = Buffer.concat([this.rest, chunk]);
    let at = 0;
    while (at < bytes.length) {
      const scan = this.listener.scan(bytes, at, isLast);
      if (scan === 'wait') break;
      if (scan === 'none') this.passed++;
      at += scan === 'none' ? 1 : scan;
    }
    this.rest = bytes.subarray(at);
  }

  /** Called by the listener when it has found a packet. */
  found(): void {
    const { passed } = this;
    this.passed = 0;
    if (passed > 0) this.listener.passed(passed);
  }

  end(): void {
    this.write(Buffer.alloc(0), true);
    while (this.rest.length > 0) {
      this.passed++;
      this.rest = this.rest.subarray(1);
      this.write(Buffer.alloc(0), true);
    }
    this.found();
  }
}
