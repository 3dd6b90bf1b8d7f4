import { UserError } from '../../base/problem.ts';
import { type Asset, type SoundInfo, soundOf } from '../assets.ts';
import { fadeEnds, mendSeam } from './ends.ts';

/** The most 16-bit values in one decoded file: 30 minutes of stereo at 48 kHz. */
export const MAX_VALUES = 30 * 60 * 48_000 * 2;
/** Files are decoded in pieces, so that one that is too long is refused before it fills the memory. */
const PIECE_BYTES = 256 * 1024;
const DAMAGED = 'is damaged, and cannot be decoded. Export or copy it again.';

interface Decoded {
  channelData: Float32Array[];
  sampleRate: number;
}

interface Decoder {
  decode(bytes: Uint8Array): Decoded;
  flush?(): Decoded;
  free(): void;
}

interface Format {
  /** Matches the first bytes, as Latin-1 text. */
  signature: RegExp;
  load(): Promise<{ decoder(): Decoder | Promise<Decoder> }>;
  /** Whether the file holds less than its header announces, as after a copy that was interrupted. */
  isCutShort?(file: DataView, frames: number): boolean;
}

/** A program that writes to a pipe cannot know the size, and announces 2 GB or more. */
const lacksBytes = (file: DataView, announced: number): boolean =>
  announced < 0x7fff_0000 && announced > file.byteLength;

const FORMATS: Format[] = [
  {
    signature: /^RIFF.{4}WAVE/s,
    load: () => import('@audio/decode-wav'),
    isCutShort: (file) => lacksBytes(file, file.getUint32(4, true)),
  },
  {
    signature: /^FORM.{4}AIF[FC]/s,
    load: () => import('@audio/decode-aiff'),
    isCutShort: (file) => lacksBytes(file, file.getUint32(4)),
  },
  {
    signature: /^fLaC/,
    load: () => import('@audio/decode-flac'),
    isCutShort: (file, frames) => frames < file.getUint32(22),
  },
  { signature: /^OggS.{24,}FLAC/s, load: () => import('@audio/decode-flac') },
  { signature: /^OggS.{24,}vorbis/s, load: () => import('@audio/decode-vorbis') },
  { signature: /^OggS.{24,}OpusHead/s, load: () => import('@audio/decode-opus') },
  { signature: /^\xff[\xe2-\xe7\xf2-\xf7\xfa-\xfd]/, load: () => import('@audio/decode-mp3') },
];

const textOf = (bytes: Uint8Array, length: number): string => String.fromCharCode(...bytes.subarray(0, length));

/** Skips an ID3 tag and its padding. It is usual before MP3, and some programs put one before FLAC. */
function withoutTag(bytes: Uint8Array): Uint8Array {
  if (textOf(bytes, 3) !== 'ID3') return bytes;
  let start = 10 + bytes.subarray(6, 10).reduce((size, byte) => size * 128 + byte, 0) + (bytes[5] & 16 ? 10 : 0);
  while (bytes[start] === 0) start++;
  return withoutTag(bytes.subarray(start));
}

function interleave(channels: Float32Array[]): Int16Array {
  const data = new Int16Array(channels.length * channels[0].length);
  channels.forEach((channel, first) => {
    for (let i = 0, at = first; i < channel.length; i++, at += channels.length)
      data[at] = Math.max(-32_768, Math.min(32_767, Math.round(channel[i] * (channel[i] < 0 ? 32_768 : 32_767))));
  });
  return data;
}

function decodeAll(decoder: Decoder, bytes: Uint8Array): Asset<SoundInfo> {
  const info: SoundInfo = { kind: 'sound', sampleRate: 0, channels: 0, frames: 0 };
  const pieces: Int16Array[] = [];
  const add = ({ channelData, sampleRate }: Decoded): void => {
    if (!channelData[0]?.length) return;
    if (channelData.length > 2) throw new UserError(`has ${channelData.length} channels. Export it as mono or stereo.`);
    info.sampleRate ||= sampleRate;
    info.channels ||= channelData.length;
    info.frames += channelData[0].length;
    if (info.frames * info.channels > MAX_VALUES)
      throw new UserError('is too long. The limit is 30 minutes of stereo at 48 kHz. Split it between scenes.');
    pieces.push(
      interleave(info.channels === 1 ? [channelData[0]] : [channelData[0], channelData[1] ?? channelData[0]]),
    );
  };
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) add(decoder.decode(bytes.subarray(at, at + PIECE_BYTES)));
  if (decoder.flush) add(decoder.flush());
  const data = new Int16Array(info.frames * info.channels);
  let end = 0;
  for (const piece of pieces) {
    data.set(piece, end);
    end += piece.length;
  }
  return { info, buffer: data.buffer };
}

/**
 * Decodes a WAV, AIFF, MP3, FLAC or Ogg file, which is known by its content. Throws a `UserError` that says what is
 * wrong with the file, without naming it.
 */
export async function decodeSound(file: Uint8Array, isLoop: boolean): Promise<Asset<SoundInfo>> {
  const bytes = withoutTag(file);
  const format = FORMATS.find(({ signature }) => signature.test(textOf(bytes, 64)));
  if (!format) throw new UserError('is not a WAV, AIFF, MP3, FLAC or Ogg file. Export it in one of those formats.');
  const decoder = await (await format.load()).decoder();
  try {
    const asset = decodeAll(decoder, bytes);
    const { frames, sampleRate } = asset.info;
    if (format.isCutShort?.(new DataView(bytes.buffer, bytes.byteOffset, bytes.length), frames))
      throw new UserError('is damaged: its end is missing. Export or copy it again.');
    if (frames === 0 || !(sampleRate >= 1000 && sampleRate <= 768_000)) throw new UserError(DAMAGED);
    (isLoop ? mendSeam : fadeEnds)(soundOf(asset));
    return asset;
  } catch (error) {
    throw error instanceof UserError ? error : new UserError(DAMAGED);
  } finally {
    decoder.free();
  }
}
