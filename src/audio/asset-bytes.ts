// The form in which an asset travels from the server to the page: its audio data, its description as JSON, and the
// length of that JSON. The audio comes first so that it can be used where it lies.
import type { Asset } from './assets.ts';

const LENGTH_BYTES = 4;

export function assetToBytes({ info, buffer }: Asset): Uint8Array[] {
  const json = new TextEncoder().encode(JSON.stringify(info));
  const length = new Uint8Array(LENGTH_BYTES);
  new DataView(length.buffer).setUint32(0, json.length);
  return [new Uint8Array(buffer), json, length];
}

export function assetFromBytes(buffer: ArrayBuffer): Asset {
  const end = buffer.byteLength - LENGTH_BYTES;
  const length = new DataView(buffer).getUint32(end);
  return { info: JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, end - length, length))), buffer };
}
