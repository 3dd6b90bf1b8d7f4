import { excerpt } from '../../../base/problem.ts';
import type { Decoder, DecoderSink, Format, Packet } from '../format.ts';
import { type Observation, partOf } from '../observation.ts';
import { ObservedRows } from '../observed-rows.ts';
import type { DecodeOptions } from '../options.ts';
import { hasSlipPacket, SlipReader } from '../slip.ts';
import { waxOscPackets } from '../wax/wax3.ts';
import { WAX9_CLOCK_WRAP } from '../wax/wax9.ts';
import { type OscMessage, readOsc, startsLikeOsc } from './packet.ts';
import { OscSenders } from './senders.ts';

/** waxrec's `/wax9`: nine scaled values, the sample's number, and the time in 1/65536 s. */
function wax9Packet({ address, args }: OscMessage): Packet[] {
  if (address !== '/wax9' || args.length < 11 || !args.every(Number.isFinite)) return [];
  const [mx, my, mz, sequence, ticks] = args.slice(6) as number[];
  const readings = [{ values: args.slice(0, 6) as number[], extras: { mx, my, mz } }];
  return [
    {
      readings,
      sequence: sequence & 0xffff,
      sequenceWrap: 65536,
      clock: { time: (ticks >>> 0) / 65536, wrap: WAX9_CLOCK_WRAP },
      pending: 0,
    },
  ];
}

const isWax = ({ address }: OscMessage): boolean => address.startsWith('/wax');

export interface OscContents {
  /** From senders that count their samples. */
  packets: Packet[];
  observations: Observation[];
  unknown: OscMessage[];
}

export function contentsOf(messages: OscMessage[], senders: OscSenders, options: DecodeOptions): OscContents {
  const contents: OscContents = {
    packets: messages.some(isWax) ? [...waxOscPackets(messages, options), ...messages.flatMap(wax9Packet)] : [],
    observations: [],
    unknown: [],
  };
  for (const message of messages) {
    if (contents.packets.length > 0 && isWax(message)) continue;
    const observation = senders.read(message);
    if (!observation) contents.unknown.push(message);
    else if (observation.extras ?? observation.problem ?? partOf(observation)) contents.observations.push(observation);
  }
  return contents;
}

function decoder(sink: DecoderSink, options: DecodeOptions): Decoder {
  const [senders, rows] = [new OscSenders(options), new ObservedRows(sink, options)];
  let hasSamples = false;
  return new SlipReader({
    opens: startsLikeOsc,
    broken: sink.skip,
    line: () => {},
    frame(bytes) {
      const messages = readOsc(bytes);
      const { packets, observations, unknown } = contentsOf(messages ?? [], senders, options);
      if (!messages) sink.skip('a packet that is not OSC');
      else if (unknown.length > 0) sink.skip(`the unknown address ${excerpt(unknown[0].address)}`);
      if (unknown.length > 0 && !hasSamples) {
        const [{ address, args }] = unknown;
        sink.note(
          `it sends ${excerpt(address)} with ${args.length} arguments, which Tutti does not know. Describe it under "senders".`,
        );
      }
      hasSamples ||= packets.length + observations.length > 0;
      for (const packet of packets) sink.packet(packet);
      rows.take(observations);
    },
  });
}

export const osc: Format = {
  description: 'OSC in SLIP frames, as from an NGIMU',
  detect: (head) =>
    hasSlipPacket(head, (bytes) => {
      const { packets, observations } = contentsOf(readOsc(bytes) ?? [], new OscSenders({}), {});
      return packets.length + observations.length > 0;
    }),
  decoder,
};
