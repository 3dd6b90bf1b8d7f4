import { computed } from '@preact/signals';
import { formatLimb } from '../../../base/format.ts';
import type { SensorReport, Status } from '../../../protocol/index.ts';
import { status } from '../connection/status.ts';

const HIGH_LOSS = 0.05;
/** Lag and hits need about this many samples a second. */
const LOW_RATE = 20;
/**
 * In volts. A lithium cell has only minutes left below this. Readings under 2.5 V are not from such a cell, and are
 * ignored.
 */
const LOW_BATTERY = 3.5;
const LOW_CHARGE = 0.1;

export interface SensorWarning {
  who: string;
  what: string;
  isCritical: boolean;
}

function warningFor({ online, loss, rate, battery, charge }: SensorReport): string | undefined {
  if (!online) return 'silent';
  if (battery !== null && battery > 2.5 && battery < LOW_BATTERY) return 'battery low';
  if (charge !== null && charge < LOW_CHARGE) return 'battery low';
  if (loss > HIGH_LOSS) return 'losing samples';
  return rate !== null && rate < LOW_RATE ? 'slow' : undefined;
}

/** The sensors of a recording that is paused or has ended are expected to be silent. */
const isPlaybackIdle = ({ sources }: Status, sensor: SensorReport): boolean =>
  sources.some(({ name, state, playback }) => name === sensor.source && (state === 'ended' || playback?.paused));

/** The current warnings by sensor id, with the critical ones first. */
export const sensorWarnings = computed(() => {
  const now = status.value;
  const found = (now?.sensors ?? []).flatMap((sensor): [string, SensorWarning][] => {
    const what = now && !isPlaybackIdle(now, sensor) && warningFor(sensor);
    const who = sensor.limb === 'body' ? sensor.dancer : `${sensor.dancer}, ${formatLimb(sensor.limb)}`;
    return what ? [[sensor.id, { who, what, isCritical: !sensor.online }]] : [];
  });
  return new Map(found.sort(([, a], [, b]) => Number(b.isCritical) - Number(a.isCritical)));
});
