import { TextDecoder } from 'node:util';
import type { Decoder } from '../format.ts';
import { decodeNarrow, wideEncodingOf } from '../text/encoding.ts';

/**
 * Splits a stream of JSON lines, a JSON array or one document into its top-level objects, without buffering all of it.
 */
export class ObjectSplitter implements Decoder {
  private head: Buffer | undefined = Buffer.alloc(0);
  private wide: TextDecoder | undefined;
  private partial = '';
  private depth = 0;
  private inText = false;
  private isEscaped = false;
  private atLineStart = false;
  /** The last character outside a string that was not white space. */
  private before = '';

  constructor(
    private readonly object: (text: string) => void,
    private readonly broken: (reason: string) => void,
    /** The largest object in megabytes, and a callback for one that is larger. */
    private readonly limit: { megabytes(): number; passed(): void },
  ) {}

  write(chunk: Uint8Array): void {
    const bytes = this.head
      ? Buffer.concat([this.head, chunk])
      : Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    if (this.head) {
      this.head = bytes.length < 4 ? bytes : undefined;
      if (this.head) return;
      const wide = wideEncodingOf(bytes);
      this.wide = wide && new TextDecoder(wide);
    }
    this.scan(this.wide ? this.wide.decode(bytes, { stream: true }) : bytes.toString('latin1'));
  }

  end(): void {
    if (this.depth > 0) this.abandon();
  }

  private scan(text: string): void {
    let start = 0;
    for (let i = 0; i < text.length; i++) {
      const char = text[i];
      const endsLine = char === '\n' || char === '\r';
      // A truncated line must not swallow the lines after it.
      const beginsAnew = this.atLineStart && (char === '{' || char === '[') && !':,['.includes(this.before);
      if (this.depth > 0 && ((this.inText && endsLine) || beginsAnew)) this.abandon();
      this.atLineStart = endsLine;
      if (this.inText) {
        this.inText = this.isEscaped || char !== '"';
        this.isEscaped = !this.isEscaped && char === '\\';
        continue;
      }
      if (char > ' ') this.before = char;
      if (char === '{' && this.depth++ === 0) start = i;
      else if (char === '"') this.inText = this.depth > 0;
      else if (char === '}' && this.depth > 0 && --this.depth === 0) {
        const whole = this.partial + text.slice(start, i + 1);
        this.partial = '';
        this.object(this.wide ? whole : decodeNarrow(Buffer.from(whole, 'latin1')));
      }
    }
    if (this.depth > 0) this.partial += text.slice(start);
    if (this.partial.length <= this.limit.megabytes() * 1024 ** 2) return;
    this.limit.passed();
    this.abandon();
  }

  private abandon(): void {
    this.broken('a JSON object that does not end');
    this.partial = '';
    this.depth = 0;
    this.inText = this.isEscaped = false;
  }
}
