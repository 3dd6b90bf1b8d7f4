const END = 0xc0;
const ESC = 0xdb;
const ESC_END = 0xdc;
const ESC_ESC = 0xdd;

/** Longer than any packet, and than the text that a device prints between packets. */
const MAX_FRAME = 4096;

export interface FrameListener {
  /** The frame is only valid during the call. */
  frame(frame: Buffer): void;
  broken(reason: string): void;
}

/** Splits a SLIP stream (RFC 1055) into frames. Any damage costs one frame: the next END starts afresh. */
export class SlipReader {
  private readonly buffer = Buffer.alloc(MAX_FRAME);
  private length = 0;
  private escaped = false;
  private damage: string | undefined;

  constructor(private readonly listener: FrameListener) {}

  write(chunk: Uint8Array): void {
    for (let i = 0; i < chunk.length; i++) {
      const byte = chunk[i];
      if (byte === END) this.finish();
      else if (this.escaped) this.unescape(byte);
      else if (byte === ESC) this.escaped = true;
      else this.append(byte);
    }
  }

  /** A frame that the end of the input cuts off may look whole and not be, so only text is let through. */
  end(): void {
    if (this.length > 0 && !isText(this.buffer.subarray(0, this.length)))
      this.damage ??= 'a packet cut off by the end of the input';
    this.finish();
  }

  private unescape(byte: number): void {
    this.escaped = false;
    if (byte === ESC_END) this.append(END);
    else if (byte === ESC_ESC) this.append(ESC);
    else this.damage ??= 'a packet with a broken escape';
  }

  private append(byte: number): void {
    if (this.length < MAX_FRAME) this.buffer[this.length++] = byte;
    else this.damage ??= 'a long run of bytes with no packet in it';
  }

  private finish(): void {
    const { length } = this;
    const damage = this.damage ?? (this.escaped ? 'a packet with a broken escape' : undefined);
    this.length = 0;
    this.escaped = false;
    this.damage = undefined;
    if (damage) this.listener.broken(damage);
    else if (length > 0) this.listener.frame(this.buffer.subarray(0, length));
  }
}

/** Whether a frame is a device's reply to a command, which arrives as plain lines between packets. */
export const isText = (frame: Uint8Array): boolean =>
  frame.at(-1) === 0x0a && frame.every((byte) => (byte >= 0x20 && byte < 0x7f) || byte === 0x0d || byte === 0x0a);

/** Whether the bytes hold a frame that passes the test. */
export function hasFrame(bytes: Uint8Array, test: (frame: Buffer) => boolean): boolean {
  let found = false;
  new SlipReader({ frame: (frame) => (found ||= test(frame)), broken: () => {} }).write(bytes);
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
