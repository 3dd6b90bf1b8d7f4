import { isAscii } from 'node:buffer';
import { TextDecoder } from 'node:util';
import type { Decoder, DecoderSink } from '../format.ts';
import { decodeNarrow, wideEncodingOf } from './encoding.ts';

/** The limit is high because a whole e-obs burst or a phone's batch is one line. */
const MAX_LINE = 4 * 1024 * 1024;
const LINE_END = /\r\n|\r|\n/;
const [LINE_FEED, CARRIAGE_RETURN] = [10, 13];
const NOT_ASCII = /[\x80-\xff]/;

export interface LineListener {
  /** Line numbers start at 1. An ASCII line may also come with its buffer and offset, for faster parsing. */
  line(text: string, number: number, bytes?: Buffer, start?: number): void;
  skip(reason: string): void;
  note(message: string): void;
}

/**
 * Splits a byte stream into lines of text, in any encoding and with any line end that an editor or spreadsheet saves.
 */
export class LineReader {
  /** The first bytes, buffered until there are enough to detect the encoding. */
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
    if (this.partial) this.emit(this.partial);
    this.partial = '';
  }

  private begin(head: Buffer): void {
    const wide = wideEncodingOf(head);
    this.wide = wide && new TextDecoder(wide);
    this.head = undefined;
    this.split(head);
  }

  /**
   * Text other than UTF-16 is split as bytes and decoded line by line, so that chunk boundaries cannot change the
   * result.
   */
  private split(bytes: Buffer): void {
    let text = this.wide ? this.wide.decode(bytes, { stream: true }) : bytes.toString('latin1');
    if (!text) return;
    const repeatsLineEnd = this.afterCarriageReturn && text[0] === '\n';
    this.afterCarriageReturn = text.endsWith('\r');
    if (repeatsLineEnd) text = text.slice(1);
    const lines = text.includes('\r') ? text.split(LINE_END) : text.split('\n');
    let at = Number(repeatsLineEnd) + lines[0].length;
    if (this.partial.length > MAX_LINE) lines[0] = this.partial;
    else lines[0] = this.partial + lines[0];
    this.partial = lines.pop() ?? '';
    const isPlain = !this.wide && isAscii(bytes);
    for (let i = 0; i < lines.length; i++) {
      const line = lines[i];
      if (i === 0 || !isPlain || line.length > MAX_LINE) this.emit(line);
      else this.listener.line(line, ++this.number, bytes, at);
      if (i > 0) at += line.length;
      at += bytes[at] === CARRIAGE_RETURN && bytes[at + 1] === LINE_FEED ? 2 : 1;
    }
  }

  private emit(line: string): void {
    const number = ++this.number;
    if (line.length > MAX_LINE) this.listener.skip(`line ${number} is longer than ${MAX_LINE} characters`);
    else if (this.wide || !NOT_ASCII.test(line)) this.listener.line(line, number);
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

let lastSeen: { head: Uint8Array; lines: string[] } | undefined;

/** Splits a file's first bytes into lines. The result is cached, since every format's detector asks for it. */
export function linesIn(head: Uint8Array): readonly string[] {
  if (lastSeen?.head === head) return lastSeen.lines;
  const lines: string[] = [];
  const reader = new LineReader({ line: (text) => lines.push(text), skip: () => {}, note: () => {} });
  reader.write(head);
  reader.end();
  lastSeen = { head, lines };
  return lines;
}

/** The base class for decoders of line-based text formats. */
export abstract class LineDecoder implements Decoder {
  private readonly reader: LineReader;

  constructor(protected readonly sink: DecoderSink) {
    this.reader = new LineReader({ line: this.line.bind(this), skip: sink.skip, note: sink.note });
  }

  abstract line(text: string, number: number, bytes?: Buffer, start?: number): void;

  write(chunk: Uint8Array): void {
    this.reader.write(chunk);
  }

  end(): void {
    this.reader.end();
  }
}
