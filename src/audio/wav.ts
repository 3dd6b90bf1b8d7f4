// A WAV file of 16-bit stereo at the mixer's rate.
import { SAMPLE_RATE } from './commands.ts';

export const WAV_HEADER_BYTES = 44;
export const WAV_FRAME_BYTES = 4;
/** A WAV file counts its bytes in 32 bits, which is a little over six hours. */
export const MAX_WAV_FRAMES = Math.floor((2 ** 32 - WAV_HEADER_BYTES) / WAV_FRAME_BYTES);

export function wavHeader(frames: number): Uint8Array {
  const bytes = new Uint8Array(WAV_HEADER_BYTES);
  const view = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode('RIFF    WAVEfmt                     data'));
  view.setUint32(4, WAV_HEADER_BYTES - 8 + frames * WAV_FRAME_BYTES, true);
  view.setUint32(16, 16, true); // The size of the format chunk
  view.setUint16(20, 1, true); // PCM
  view.setUint16(22, 2, true); // Channels
  view.setUint32(24, SAMPLE_RATE, true);
  view.setUint32(28, SAMPLE_RATE * WAV_FRAME_BYTES, true);
  view.setUint16(32, WAV_FRAME_BYTES, true);
  view.setUint16(34, 16, true); // Bits
  view.setUint32(40, frames * WAV_FRAME_BYTES, true);
  return bytes;
}

/** Writes frames at a byte offset, and returns whether any of them is not silence. The limiter keeps them in range. */
export function writeFrames(
  into: DataView,
  offset: number,
  left: Float32Array,
  right: Float32Array,
  frames: number,
): boolean {
  let bits = 0;
  for (let i = 0, at = offset; i < frames; i++, at += WAV_FRAME_BYTES) {
    const first = Math.round(32_767 * left[i]);
    const second = Math.round(32_767 * right[i]);
    into.setInt16(at, first, true);
    into.setInt16(at + 2, second, true);
    bits |= first | second;
  }
  return bits !== 0;
}
