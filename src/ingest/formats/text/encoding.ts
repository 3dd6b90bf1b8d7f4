import { isUtf8 } from 'node:buffer';

/** Detects UTF-16 from the first four bytes: a byte-order mark, or the zero bytes beside Latin letters. */
export function wideEncodingOf([a, b, c, d]: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'utf-16be';
  return undefined;
}

/** Windows-1252 from 0x80 to 0x9f, where it differs from Latin-1. Node 20's own decoder treats the two as one. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** UTF-8 if the bytes are valid as such, and otherwise the code page that Western spreadsheets save in. */
export function decodeNarrow(bytes: Buffer, onGuess?: () => void): string {
  if (isUtf8(bytes)) return bytes.toString('utf8').replace(/^\ufeff+/, '');
  onGuess?.();
  return bytes.toString('latin1').replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252[char.charCodeAt(0) - 0x80]);
}

export function decodeText(bytes: Buffer, onGuess?: () => void): string {
  const wide = wideEncodingOf(bytes);
  return wide ? new TextDecoder(wide).decode(bytes) : decodeNarrow(bytes, onGuess);
}
