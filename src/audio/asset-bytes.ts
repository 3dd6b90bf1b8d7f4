// The form in which an asset travels from the server to the page: the length of a JSON header, that header, and the
// audio data.
import type { Asset } from './assets.ts';

export const HEADER_LENGTH_BYTES = 4;

export interface AssetHeader {
  info: Asset['info'];
  /** The size of the audio data. */
  bytes: number;
}

export function assetToBytes({ info, buffer }: Asset): Uint8Array[] {
  const header: AssetHeader = { info, bytes: buffer.byteLength };
  const json = new TextEncoder().encode(JSON.stringify(header));
  const length = new Uint8Array(HEADER_LENGTH_BYTES);
  new DataView(length.buffer).setUint32(0, json.length);
  return [length, json, new Uint8Array(buffer)];
}
