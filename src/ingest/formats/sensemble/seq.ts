import type { DecoderSink, Format, Motion, Transmission } from '../format.ts';
import type { DecodeOptions } from '../options.ts';
import { LineDecoder, linesIn } from '../text/lines.ts';
import { isCount, isNode, MAX_NODE, nodeReading, simulatedCounts, TICK } from './node.ts';

const OPENING = /^\s*\d+,\s*id\s+\S+\s*;/i;
/** Id, timestamp, six inertial values and three capacitive ones. */
const PER_NODE = 11;

/** `0, id 0;` and then events of `N, ms values;`. The times in it have been repaired already. */
class Sequence extends LineDecoder {
  /** Max's editor breaks long events over several lines. */
  private unfinished = '';

  constructor(
    sink: DecoderSink,
    private readonly options: DecodeOptions,
  ) {
    super(sink);
  }

  line(text: string, number: number): void {
    if (OPENING.test(text)) return;
    if (/^\s*\d+,/.test(text) || this.unfinished.length > 65536) this.dropUnfinished(`line ${number - 1}`);
    const events = `${this.unfinished} ${text}`.split(';');
    this.unfinished = events.pop() ?? '';
    for (const event of events) if (event.trim()) this.event(event, number);
  }

  override end(): void {
    super.end();
    this.dropUnfinished('the last line');
  }

  private dropUnfinished(where: string): void {
    if (this.unfinished.trim()) this.sink.skip(`${where} does not end with a semicolon`);
    this.unfinished = '';
  }

  private event(text: string, number: number): void {
    const [, ms, ...values] = text
      .trim()
      .split(/[\s,]+/)
      .map(Number);
    const nodes = Array.from({ length: Math.ceil(values.length / PER_NODE) }, (_, i) =>
      values.slice(i * PER_NODE, (i + 1) * PER_NODE),
    ).filter(([node]) => node !== 0);
    const isWhole = nodes.every(([node, , ...counts]) => isNode(node) && counts.length === 9 && counts.every(isCount));
    if (!isWhole || !Number.isFinite(ms))
      this.sink.skip(`line ${number} is not a time and ${PER_NODE} values for each node`);
    else
      for (const [node, , ...counts] of nodes)
        this.sink.row(String(node), ms / 1000, nodeReading(node, counts, this.options));
  }
}

function* seq(motions: Motion[]): Iterable<Transmission> {
  yield { time: 0, bytes: Buffer.from('0, id 0;\n') };
  for (let tick = 0; ; tick++) {
    const values = simulatedCounts(motions, tick).flatMap((counts, node) => [
      node + 1,
      tick & 255,
      ...counts.slice(0, 9),
    ]);
    yield { time: tick * TICK, bytes: Buffer.from(`${tick + 1}, ${(10 * tick).toFixed(6)} ${values.join(' ')};\n`) };
  }
}

export const sensembleSeq: Format = {
  description: 'Sensemble take for the Max object seq~',
  detect: (head) =>
    linesIn(head)
      .slice(0, 5)
      .some((line) => OPENING.test(line)),
  decoder: (sink, options) => new Sequence(sink, options),
  maxSensors: MAX_NODE,
  simulators: { seq },
};
