import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { PLACEHOLDER } from '../../../features/core/paths.ts';
import type { TargetConfig } from '../../../mapping/schema.ts';
import { cast } from '../connection/cast.ts';
import { command } from '../connection/status.ts';

export interface TestTarget {
  output: string;
  channel?: number;
  cc?: number;
  address?: string;
}

/**
 * Returns the controller or address that a mapping sends to, if it can be swept. Placeholders are filled in for the
 * first dancer.
 */
export function testTargetOf({ output, channel, cc, address, args }: TargetConfig): TestTarget | undefined {
  // A sweep sends the value alone, which would be a wrong message where there are other arguments.
  if (output === undefined || args) return undefined;
  if (typeof cc === 'number') return { output, cc, channel: typeof channel === 'number' ? channel : 1 };
  const first = cast.value.at(0);
  const fill = (_: string, name: string): string => (name === 'dancer' && first ? first.segment : '1');
  return address === undefined ? undefined : { output, address: address.replace(PLACEHOLDER, fill) };
}

export function SweepButton({ testTarget, label }: { testTarget: TestTarget; label: string }): JSX.Element {
  const isSweeping = useSignal(false);
  async function sweep(): Promise<void> {
    if (isSweeping.value) return;
    isSweeping.value = true;
    await command('outputs/sweep', testTarget);
    isSweeping.value = false;
  }
  return (
    <button
      type="button"
      aria-label={label}
      aria-pressed={isSweeping.value}
      title="Sends this control alone for three seconds, from end to end, so that MIDI learn catches it"
      onClick={sweep}
    >
      {isSweeping.value ? 'Sweeping…' : 'Sweep'}
    </button>
  );
}
