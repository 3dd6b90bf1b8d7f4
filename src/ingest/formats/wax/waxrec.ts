import { excerpt } from '../../../base/problem.ts';
import type { Seconds } from '../../../base/units.ts';
import { accelerationOnly } from '../../sample.ts';
import type { DecoderSink, Format, Packet } from '../format.ts';
import type { DecodeOptions } from '../options.ts';
import { NumberReader, splitCells, trimCells } from '../text/cells.ts';
import { DateReader } from '../text/dates.ts';
import { LineDecoder, linesIn } from '../text/lines.ts';
import { WAX3_RATES } from './wax3.ts';
import { type NodeBurst, simulatorOf } from './wax3-simulator.ts';
import { WAX9_CLOCK_WRAP } from './wax9.ts';
import { FACTORY_SETTINGS, readSettings } from './wax9-settings.ts';

const SAMPLE = /^\s*"*(ACCEL|\$WAX9)"*\s*([,;\t|])/i;
const MAX_BURST = 20;
/** Times are logged to the millisecond, rounded down. */
const ROUNDING: Seconds = 0.0015;
const WAX9_EXTRAS = ['mx', 'my', 'mz', 'battery', 'temperature', 'pressure'];

/** `ACCEL,time,device,index,x,y,z` from a WAX3, and `$WAX9,time,sample,seconds,` with nine or twelve values. */
class WaxrecLog extends LineDecoder {
  private readonly numbers = new NumberReader();
  private readonly dates: DateReader;
  private settings = FACTORY_SETTINGS;
  /** The lines of one radio packet have one arrival time, so they are grouped into one timing observation. */
  private burst: Packet | undefined;
  private perUnit: number | undefined;
  /** Packets that are buffered until their unit is known. */
  private readonly unscaled: Packet[] = [];

  constructor(
    sink: DecoderSink,
    private readonly options: DecodeOptions,
  ) {
    super(sink);
    this.dates = new DateReader(options, sink);
  }

  line(text: string, number: number): void {
    const [, kind, delimiter] = SAMPLE.exec(text) ?? [];
    if (!kind) {
      this.settings = readSettings(text, this.settings);
      // The device's replies are copied into the log. They have a word and then = or :, or are the name of the device.
      if (!/^\W*([A-Z][\w ]*[=:]|WAX9|OK|\d*\W*$)/.test(text))
        this.sink.skip(`line ${number} is not a sample: ${excerpt(text, 40)}`);
      return;
    }
    const cells = trimCells(splitCells(text, delimiter)).slice(1);
    // With `-t:both` the seconds come first, and then the date.
    const stamps = cells[1]?.includes(':') ? 2 : 1;
    const logged = cells[0]
      ? cells[0].includes(':')
        ? this.dates.read(cells[0])
        : this.numbers.read(cells[0])
      : undefined;
    // `-format:long` drops a comma after the last axis until the first battery reading: "-3.0000000,0,0".
    const fields = cells.slice(stamps, cells.length - stamps === 13 ? -2 : undefined);
    const numbers = fields.map((cell) => this.numbers.read(cell) ?? Number.NaN);
    const isWax9 = kind.startsWith('$');
    const isWhole = (isWax9 ? [11, 14] : [5]).includes(numbers.length) && !numbers.some(Number.isNaN);
    if (!isWhole || (cells[0] && !Number.isFinite(logged)))
      this.sink.skip(`line ${number} is not a whole ${kind} line`);
    else if (isWax9) this.wax9(numbers, logged);
    else this.wax3(numbers, logged);
  }

  override end(): void {
    super.end();
    this.flush(true);
  }

  private wax9([sequence, time, ...values]: number[], logged: Seconds | undefined): void {
    const extras = Object.fromEntries(values.slice(6).map((value, i) => [WAX9_EXTRAS[i], value]));
    const { name, gPerCount, dpsPerCount } = this.settings;
    if (gPerCount !== FACTORY_SETTINGS.gPerCount || dpsPerCount !== FACTORY_SETTINGS.dpsPerCount)
      this.sink.note(
        'the device was not at 8 g and 2000 deg/s, which waxrec assumes unless it is given -scale. ' +
          'The values are as logged: if they are too large, correct them with "calibration".',
      );
    const readings = [{ values: values.slice(0, 6), extras }];
    const clock = { time, wrap: WAX9_CLOCK_WRAP };
    this.sink.packet({
      sensor: name,
      readings,
      sequence: sequence & 0xffff,
      sequenceWrap: 65536,
      clock,
      pending: 0,
      logged,
    });
  }

  private wax3([device, index, x, y, z]: number[], logged: Seconds | undefined): void {
    const { burst, options } = this;
    const [sensor, sequence, reading] = [String(device), index & 0xffff, accelerationOnly(x, y, z)];
    const step = (logged ?? 0) - (burst?.logged ?? 0);
    const follows = burst?.sensor === sensor && sequence === ((burst.sequence + burst.readings.length) & 0xffff);
    const isEven = step >= 0 && step < 0.09 && Math.abs(step - (burst?.period ?? step)) < ROUNDING;
    if (burst && follows && isEven && burst.readings.length < MAX_BURST) {
      burst.readings.push(reading);
      burst.logged = logged;
      burst.period ??= step;
      return;
    }
    this.flush(false);
    const clock = options.rate ? { rate: options.rate } : WAX3_RATES;
    this.burst = { sensor, readings: [reading], sequence, sequenceWrap: 65536, clock, pending: 0, logged };
  }

  private flush(isLast: boolean): void {
    if (this.burst) this.unscaled.push(this.burst);
    this.burst = undefined;
    this.perUnit ??= this.findUnit(isLast);
    const { perUnit } = this;
    if (perUnit === undefined) return;
    for (const packet of this.unscaled.splice(0)) {
      for (const reading of packet.readings) reading.values = reading.values.map((value) => value * perUnit);
      this.sink.packet(packet);
    }
  }

  /** Whole numbers do not prove raw counts, since WaxGui prints 1 g as "1". Whole numbers far beyond 16 g do. */
  private findUnit(isLast: boolean): number | undefined {
    const vectors = this.unscaled.flatMap(({ readings }) => readings.map(({ values }) => values.slice(0, 3)));
    if (vectors.length < 10 && !isLast) return undefined;
    const areCounts = vectors.filter((axes) => axes.every(Number.isInteger) && Math.hypot(...axes) > 32);
    if (areCounts.length <= vectors.length / 2) return 1;
    this.sink.note('the values are whole numbers far beyond 16 g, so they were read as counts of 1/256 g.');
    return 1 / 256;
  }
}

const SIMULATED_START = Date.UTC(2026, 0, 1, 20);

function logLines({ time, device, sequence, samples }: NodeBurst): Uint8Array {
  const lines = samples.map((counts, i) => {
    const date = new Date(SIMULATED_START + Math.floor(time * 1000) - 10 * (samples.length - 1 - i)).toISOString();
    const axes = counts.map((count) => (count / 256).toFixed(6));
    return `${['ACCEL', date.replace('T', ' ').slice(0, -1), device, (sequence + i) % 65536, ...axes]}\n`;
  });
  return Buffer.from(lines.join(''));
}

export const waxrec: Format = {
  description: 'waxrec or WaxGui log',
  detect: (head) => linesIn(head).some((line) => SAMPLE.test(line) && /\d.*\d.*\d/.test(line)),
  decoder: (sink, options) => new WaxrecLog(sink, options),
  simulators: { log: simulatorOf(logLines) },
};
