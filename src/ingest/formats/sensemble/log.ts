import type { DecoderSink, Format, Motion, Transmission } from '../format.ts';
import type { DecodeOptions } from '../options.ts';
import { NumberReader, splitCells, trimCells } from '../text/cells.ts';
import { LineDecoder, linesIn } from '../text/lines.ts';
import { isCount, isNode, MAX_NODE, simulatedCounts, TICK } from './node.ts';
import { type NodeRecord, TimestampRepair } from './timestamp-repair.ts';

const hasNoNumbers = (line: string): boolean => !/\d\W+\d/.test(line);

/** Node, host time in ms, basestation timestamp, six inertial values, and three or four capacitive ones. */
function recordIn(line: string, reader: NumberReader): NodeRecord | undefined {
  const delimiter = ['\t', ';', ',', '|'].find((candidate) => line.includes(candidate));
  const cells = delimiter ? trimCells(splitCells(line, delimiter)) : line.trim().split(/ +/);
  if (cells.length !== 12 && cells.length !== 13) return undefined;
  const [node, host, tick, ...counts] = cells.map((cell) => reader.read(cell) ?? Number.NaN);
  const isValid = isNode(node) && Number.isFinite(host) && Number.isInteger(tick) && tick >= 0 && counts.every(isCount);
  return isValid ? { node, tick: tick & 255, counts, host: host / 1000 } : undefined;
}

class Log extends LineDecoder {
  private readonly numbers = new NumberReader();
  private readonly repair: TimestampRepair;

  constructor(sink: DecoderSink, options: DecodeOptions) {
    super(sink);
    this.repair = new TimestampRepair(sink, options);
  }

  line(text: string, number: number): void {
    const record = recordIn(text, this.numbers);
    if (record) this.repair.push(record);
    else if (/[\p{L}\d]/u.test(text)) this.sink.skip(`line ${number} is not a node's 12 or 13 numbers`);
  }

  override end(): void {
    super.end();
    this.repair.end();
  }
}

function detect(head: Uint8Array): boolean {
  const lines = linesIn(head).filter((line) => !hasNoNumbers(line));
  const records = lines.flatMap((line) => recordIn(line, new NumberReader()) ?? []);
  return records.length > 0 && records.length >= lines.length / 2 && records[0].counts.every(Number.isInteger);
}

function* log(motions: Motion[], random: () => number): Iterable<Transmission> {
  const first = Math.floor(random() * 256);
  for (let tick = 0; ; tick++) {
    // Polled every 20 ms, so two samples share a host time.
    const host = 5000 + 10 * (tick | 1);
    const rows = simulatedCounts(motions, tick).map((counts, node) => [
      node + 1,
      host,
      (first + tick) & 255,
      ...counts,
    ]);
    yield { time: tick * TICK, bytes: Buffer.from(rows.map((row) => `${row.join('\t')}\n`).join('')) };
  }
}

export const sensembleLog: Format = {
  description: 'Sensemble log, tab-separated',
  detect,
  decoder: (sink, options) => new Log(sink, options),
  maxSensors: MAX_NODE,
  simulators: { log },
};
