import { computed } from '@preact/signals';
import { formatLimb } from '../../../base/format.ts';
import type { SensorReport, Status } from '../../../base/protocol.ts';
import { status } from '../link/status.ts';

const HIGH_LOSS = 0.05;
/** Lag and hits need about this many samples a second. */
const LOW_RATE = 20;
/** A lithium cell has minutes left below this. A reading under 2.5 V is not such a cell's. */
const LOW_BATTERY = 3.5;

export interface Trouble {
  who: string;
  what: string;
  isGrave: boolean;
}

function troubleOf({ online, loss, rate, battery }: SensorReport): string | undefined {
  if (!online) return 'silent';
  if (battery !== null && battery > 2.5 && battery < LOW_BATTERY) return 'battery low';
  if (loss > HIGH_LOSS) return 'losing samples';
  return rate !== null && rate < LOW_RATE ? 'slow' : undefined;
}

/** A recording that is paused or over is silent with good reason. */
const isResting = ({ sources }: Status, sensor: SensorReport): boolean =>
  sources.some(({ name, state, playback }) => name === sensor.source && (state === 'ended' || playback?.paused));

/** By sensor id, the gravest first. */
export const troubles = computed(() => {
  const now = status.value;
  const found = (now?.sensors ?? []).flatMap((sensor): [string, Trouble][] => {
    const what = now && !isResting(now, sensor) && troubleOf(sensor);
    const who = sensor.limb === 'body' ? sensor.dancer : `${sensor.dancer}, ${formatLimb(sensor.limb)}`;
    return what ? [[sensor.id, { who, what, isGrave: !sensor.online }]] : [];
  });
  return new Map(found.sort(([, a], [, b]) => Number(b.isGrave) - Number(a.isGrave)));
});
