import { formatCount } from '../../../base/format.ts';
import { askFirst } from '../components/confirm.tsx';
import { errorMessage } from '../connection/api.ts';
import { command, status } from '../connection/status.ts';

/** Asks first if real dancers are playing. Resolves to whether a recording may take their place. */
export async function mayReplaceDancers(): Promise<boolean> {
  const { sensors = [], sources = [] } = status.peek() ?? {};
  const replays = sources.filter(({ playback }) => playback).map(({ name }) => name);
  const live = sensors.filter(({ online, simulated, source }) => online && !simulated && !replays.includes(source));
  const { size } = new Set(live.map(({ dancer }) => dancer));
  return (
    size === 0 ||
    askFirst({
      title: 'Play a recording over live dancers?',
      action: 'Play the recording',
      text: `${formatCount(size, 'dancer')} ${size === 1 ? 'is' : 'are'} live now. The recording takes their place, and they are not heard until you go back to the sensors.`,
    })
  );
}

/** Plays a take in place of the sensors, and resolves to whether it has started. */
export async function playTake(file: string): Promise<boolean> {
  if (!(await mayReplaceDancers())) return false;
  await command('takes/play', { file });
  return errorMessage.peek() === undefined;
}
