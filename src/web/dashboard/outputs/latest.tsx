import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { formatValue } from '../../../base/format.ts';
import { useSubscription } from '../connection/socket.ts';
import { useReply } from '../connection/use-reply.ts';
import { useThrottled } from '../connection/use-throttled.ts';
import { describeMidi } from '../text/midi.ts';

const MAX_LINES = 6;

const Lines = ({ output, lines }: { output: string; lines: string[] }): JSX.Element => (
  // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and must do so by keyboard too.
  <ul class="latest" aria-label={`Latest messages to ${output}`} tabIndex={0}>
    {lines.map((line, i) => (
      <li key={i}>{line}</li>
    ))}
    {lines.length === 0 && <li class="muted">Nothing is being sent.</li>}
  </ul>
);

/** Lists the latest MIDI messages, newest first. Only the last value of each controller is listed. */
export function LatestMidi({ output }: { output: string }): JSX.Element {
  const lines = useSignal<string[]>([]);
  useSubscription({
    midi: true,
    onMessage(message) {
      const words = message.type === 'midi' && message.output === output && describeMidi(message.bytes);
      if (!words) return;
      const control = /.* at /.exec(words)?.[0];
      lines.value = [words, ...lines.value.filter((line) => !control || !line.startsWith(control))].slice(0, MAX_LINES);
    },
  });
  return <Lines output={output} lines={useThrottled(lines)} />;
}

export function LatestAddresses({ output }: { output: string }): JSX.Element {
  const sent = useReply('GET /api/outputs/latest', { output }) ?? [];
  return (
    <Lines
      output={output}
      lines={sent.map(({ address, value }) => `${address}  ${[value].flat().map(formatValue).join(' ')}`)}
    />
  );
}
