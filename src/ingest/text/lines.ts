import { TextDecoder } from 'node:util';
import { decodeNarrow, wideEncodingOf } from './encoding.ts';

const MAX_LINE = 65536;
const LINE_END = /\r\n|\r|\n/;
const NOT_ASCII = /[\x80-\xff]/;

export interface LineListener {
  /** Lines count from 1, as in an editor. */
  line(text: string, number: number): void;
  skip(reason: string): void;
  note(message: string): void;
}

/** Bytes split anywhere to lines of text, in any encoding and with any line end that an editor or spreadsheet saves. */
export class LineReader {
  /** Held back until there are enough bytes to tell the encoding. */
  private head: Buffer | undefined = Buffer.alloc(0);
  private wide: TextDecoder | undefined;
  private partial = '';
  private afterCarriageReturn = false;
  private number = 0;
  private guessed = false;

  constructor(private readonly listener: LineListener) {}

  write(chunk: Uint8Array): void {
    if (!this.head) this.split(Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length));
    else {
      this.head = Buffer.concat([this.head, chunk]);
      if (this.head.length >= 4) this.begin(this.head);
    }
  }

  end(): void {
    if (this.head) this.begin(this.head);
    if (this.partial) this.emit(this.partial, true);
    this.partial = '';
  }

  private begin(head: Buffer): void {
    const wide = wideEncodingOf(head);
    this.wide = wide && new TextDecoder(wide);
    this.head = undefined;
    this.split(head);
  }

  /** Narrow text is split as bytes and decoded line by line, so that where a chunk ends cannot change the result. */
  private split(bytes: Buffer): void {
    let text = this.wide ? this.wide.decode(bytes, { stream: true }) : bytes.toString('latin1');
    if (!text) return;
    const repeatsLineEnd = this.afterCarriageReturn && text[0] === '\n';
    this.afterCarriageReturn = text.endsWith('\r');
    text = this.partial + (repeatsLineEnd ? text.slice(1) : text);
    const lines = text.includes('\r') ? text.split(LINE_END) : text.split('\n');
    this.partial = (lines.pop() ?? '').slice(0, MAX_LINE + 1);
    const mayNeedDecoding = NOT_ASCII.test(text);
    for (const line of lines) this.emit(line, mayNeedDecoding);
  }

  private emit(line: string, mayNeedDecoding: boolean): void {
    const number = ++this.number;
    if (line.length > MAX_LINE) this.listener.skip(`line ${number} is longer than ${MAX_LINE} characters`);
    else if (this.wide || !mayNeedDecoding || !NOT_ASCII.test(line)) this.listener.line(line, number);
    else this.listener.line(decodeNarrow(Buffer.from(line, 'latin1'), this.onGuess), number);
  }

  private readonly onGuess = (): void => {
    if (this.guessed) return;
    this.guessed = true;
    this.listener.note(
      `line ${this.number} is not UTF-8, and was read as Windows-1252. If names look wrong, save the file as UTF-8.`,
    );
  };
}
