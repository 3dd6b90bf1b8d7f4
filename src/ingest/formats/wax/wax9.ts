import type { Hertz } from '../../../base/units.ts';
import type { Reading } from '../../sample.ts';
import type { Decoder, DecoderSink, Format, Packet } from '../format.ts';
import type { DecodeOptions } from '../options.ts';
import { hasSlipPacket, SlipReader } from '../slip.ts';
import { DELIMITERS, splitCells, trimCells } from '../text/cells.ts';
import { linesIn } from '../text/lines.ts';
import { FACTORY_SETTINGS, readSettings, type Settings } from './wax9-settings.ts';
import { WAX9_SIMULATORS } from './wax9-simulator.ts';

// Little-endian, no checksum, no device id: 0x39, type, u16 sample number, u32 time, then three int16 each of
// accelerometer, gyroscope and magnetometer. Type 2 adds battery, temperature and pressure, about once a second.
const MAGIC = 0x39;
const SHORT = 26;
const EXTENDED = 34;
const TICKS_PER_SECOND = 65536;
export const WAX9_CLOCK_WRAP = 2 ** 32 / TICKS_PER_SECOND;
const RATES = { rates: [10, 20, 25, 40, 50, 80, 100, 200], factoryRate: 50 };
const MAX_BINARY_RATE: Hertz = 400;

const isPacket = (bytes: Buffer): boolean =>
  bytes[0] === MAGIC && ((bytes[1] === 1 && bytes.length === SHORT) || (bytes[1] === 2 && bytes.length === EXTENDED));

/** @param counts The nine axes, and then perhaps millivolts, tenths of a degree and pascals. */
export function wax9Reading(counts: readonly number[], { gPerCount, dpsPerCount }: Settings): Reading {
  const values = counts.slice(0, 6).map((count, i) => count * (i < 3 ? gPerCount : dpsPerCount));
  // The magnetometer's z axis is opposite to that of the other two sensors.
  const field = { mx: counts[6] / 10, my: counts[7] / 10, mz: -counts[8] / 10 };
  if (counts.length < 12) return { values, extras: field };
  return {
    values,
    extras: { ...field, battery: counts[9] / 1000, temperature: counts[10] / 10, pressure: counts[11] },
  };
}

export const nineAxesAt = (bytes: Buffer, at: number): number[] =>
  Array.from({ length: 9 }, (_, i) => bytes.readInt16LE(at + 2 * i));

/** The numbers of a line in text mode: the sample number, nine axes, and sometimes four more. */
function textCounts(line: string): number[] | undefined {
  const delimiter = DELIMITERS.find((candidate) => line.includes(candidate)) ?? ',';
  const cells = trimCells(splitCells(line, delimiter));
  const isSample = (cells.length === 10 || cells.length === 14) && cells.every((cell) => /^-?\d{1,7}$/.test(cell));
  return isSample ? cells.map(Number) : undefined;
}

/**
 * Rows of ten integers could be any data, so this also requires the device's own text or a counter that rises by one.
 */
function isTextStream(head: Uint8Array): boolean {
  const lines = linesIn(head);
  const numbers = lines.flatMap((line) => textCounts(line)?.[0] ?? []);
  if (numbers.length > 0 && lines.some((line) => /^"?(DATA:|WAX9\b)/.test(line))) return true;
  const rising = numbers.filter((number, i) => number === numbers[i - 1] + 1).length;
  const hasOtherHeader = lines.slice(0, 3).some((line) => /[a-z].*[,;\t].*[a-z]/i.test(line));
  return rising >= 2 && rising >= 0.8 * (numbers.length - 1) && !hasOtherHeader;
}

function decoder(sink: DecoderSink, { rate: givenRate }: DecodeOptions): Decoder {
  let settings = FACTORY_SETTINGS;
  const pass = (sequence: number, counts: number[], clock: Packet['clock']): void => {
    const readings = [wax9Reading(counts, settings)];
    sink.packet({ sensor: settings.name, readings, sequence, sequenceWrap: 65536, clock, pending: 0 });
  };
  return new SlipReader({
    opens: (first, second) => first === MAGIC && (second === 1 || second === 2),
    broken: (reason) => sink.skip(reason),
    frame(bytes) {
      if (isPacket(bytes)) {
        const counts = nineAxesAt(bytes, 8);
        if (bytes.length === EXTENDED)
          counts.push(bytes.readUInt16LE(26), bytes.readInt16LE(28), bytes.readUInt32LE(30));
        pass(bytes.readUInt16LE(2), counts, { time: bytes.readUInt32LE(4) / TICKS_PER_SECOND, wrap: WAX9_CLOCK_WRAP });
        return;
      }
      // The settings reply may directly follow a truncated packet.
      settings = readSettings(bytes.toString('latin1'), settings);
      sink.skip('bytes that are not a whole WAX9 packet');
    },
    line(text, number) {
      const counts = textCounts(text);
      const rate = settings.rate ?? givenRate;
      if (counts) pass(counts[0] & 0xffff, counts.slice(1), rate ? { rate } : RATES);
      else if (/^"?-?\d+"?[,;\t]/.test(text)) sink.skip(`line ${number} is not 10 or 14 whole numbers`);
      else settings = readSettings(text, settings);
    },
  });
}

export const wax9: Format = {
  description: 'WAX9: binary or text',
  detect: (head) => hasSlipPacket(head, isPacket) || isTextStream(head),
  decoder,
  // Any line stops a running stream, so nothing may follow. The reply gives the decoder the name and the ranges.
  greeting: ({ rate = 100 }) =>
    `\r\nRATE M 1 80\r\nRATE X 1 ${Math.min(Math.ceil(rate), MAX_BINARY_RATE)}\r\nDATAMODE 1\r\nSETTINGS\r\nSTREAM\r\n`,
  streamsSteadily: true,
  maxSensors: 1,
  simulators: WAX9_SIMULATORS,
};
