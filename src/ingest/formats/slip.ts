import { LineReader } from './text/lines.ts';

const END = 0xc0;
const ESC = 0xdb;
const ESC_END = 0xdc;
const ESC_ESC = 0xdd;

/** Longer than any packet. */
const MAX_FRAME = 4096;
const NOT_TEXT = /[^\t\x20-\x7e]/;

export interface FrameListener {
  /** Whether a packet can start with these two bytes. Anything else is read as lines of text. */
  opens(first: number, second: number): boolean;
  /** Receives a packet, whose bytes are only valid during the call. */
  frame(frame: Buffer): void;
  /** A reply to a command, or a sample of a device in a text mode. */
  line(text: string, number: number): void;
  broken(reason: string): void;
}

/**
 * Splits a SLIP stream (RFC 1055) into packets, and the text that devices print between them into lines. Damage loses
 * only one packet, since the next END byte resets the reader.
 */
export class SlipReader {
  private readonly buffer: Buffer;
  private length = 0;
  private escaped = false;
  private damage: string | undefined;
  private text: LineReader | undefined;
  private inNoise = false;

  constructor(
    private readonly listener: FrameListener,
    longest = MAX_FRAME,
  ) {
    this.buffer = Buffer.alloc(longest + 1);
  }

  write(chunk: Uint8Array): void {
    for (let i = 0; i < chunk.length; i++) {
      const byte = chunk[i];
      if (byte === END) this.finish();
      else if (this.text) {
        const end = chunk.indexOf(END, i);
        this.text.write(chunk.subarray(i, end < 0 ? undefined : end));
        i = (end < 0 ? chunk.length : end) - 1;
      } else if (this.escaped) this.unescape(byte);
      else if (byte === ESC) this.escaped = true;
      else this.append(byte);
    }
  }

  /** A packet cut off by the end of the stream may look complete, so it is reported as damaged. */
  end(): void {
    if (this.length > 1) this.damage ??= 'a packet cut off by the end of the input';
    this.finish();
  }

  private unescape(byte: number): void {
    this.escaped = false;
    if (byte === ESC_END) this.append(END);
    else if (byte === ESC_ESC) this.append(ESC);
    else this.damage ??= 'a packet with a broken escape';
  }

  private append(byte: number): void {
    const { buffer } = this;
    buffer[this.length++] = byte;
    if (this.length === buffer.length) {
      this.listener.broken(`a long run of bytes with no packet in it, or a packet of over ${buffer.length - 1} bytes`);
      this.inNoise = true;
      this.beginText(buffer.subarray(0, 0));
    } else if (this.length === 2 && !this.listener.opens(buffer[0], byte)) this.beginText(buffer.subarray(0, 2));
  }

  private beginText(first: Buffer): void {
    const { listener } = this;
    const line = (text: string, number: number): void => {
      const isNoise = NOT_TEXT.test(text);
      if (!isNoise) listener.line(text, number);
      else if (!this.inNoise) listener.broken('bytes that are not a whole packet');
      this.inNoise ||= isNoise;
      if (!isNoise && text.length > 16) this.inNoise = false;
    };
    this.length = 0;
    this.text = new LineReader({ line, skip: (reason) => listener.broken(reason), note: () => {} });
    this.text.write(first);
  }

  private finish(): void {
    if (this.length === 1) this.beginText(this.buffer.subarray(0, 1));
    const { length, text } = this;
    const damage = this.damage ?? (this.escaped ? 'a packet with a broken escape' : undefined);
    text?.end();
    this.length = 0;
    this.escaped = false;
    this.inNoise = false;
    this.damage = undefined;
    this.text = undefined;
    if (damage && !text) this.listener.broken(damage);
    else if (length > 0) this.listener.frame(this.buffer.subarray(0, length));
  }
}

/** Whether the bytes hold a SLIP packet that passes the test. */
export function hasSlipPacket(bytes: Uint8Array, test: (frame: Buffer) => boolean): boolean {
  let found = false;
  const frame = (candidate: Buffer): void => {
    found ||= test(candidate);
  };
  new SlipReader({ opens: () => true, frame, line: () => {}, broken: () => {} }).write(bytes);
  return found;
}

export function encodeSlip(frame: Uint8Array): Uint8Array {
  const bytes = [END];
  for (const byte of frame) {
    if (byte === END) bytes.push(ESC, ESC_END);
    else if (byte === ESC) bytes.push(ESC, ESC_ESC);
    else bytes.push(byte);
  }
  bytes.push(END);
  return Uint8Array.from(bytes);
}
