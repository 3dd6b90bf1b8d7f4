import type { Frame } from '../../base/units.ts';
import type { Catalogue } from './catalogue.ts';
import type { DancerPlace, SensorPlace } from './places.ts';
import type { SensorBuffer } from './sensor-buffer.ts';
import { type CoreSettings, framesIn } from './settings.ts';

interface SensorProgress {
  buffer: SensorBuffer;
  /** The sensor's newest frame that has been copied, and the aligned frame into which it was copied. */
  copied: Frame;
  copiedAt: Frame;
  /** Its newest frame when it last missed a deadline. It is not waited for until it has sent a newer one. */
  stalledAt: Frame | undefined;
  isOffline: boolean;
}

/** Decides when all sensors have reached a frame, or have been waited for long enough, and copies their features. */
export class FrameAligner {
  private sensors: SensorProgress[] = [];
  private maxWait = 0;
  private offlineAfter = 0;

  constructor(private readonly offlineRules: Catalogue['offlineRules']) {}

  configure({ rate, maxWaitMs, offlineMs }: CoreSettings): void {
    this.maxWait = framesIn(maxWaitMs, rate, 0);
    this.offlineAfter = framesIn(offlineMs, rate);
  }

  add(buffer: SensorBuffer): void {
    this.sensors.push({ buffer, copied: -Infinity, copiedAt: Infinity, stalledAt: undefined, isOffline: false });
  }

  keepOnly(indices: readonly number[]): void {
    this.sensors = indices.map((index) => this.sensors[index]);
  }

  /** @param now The frame clock's frame. */
  isReady(frame: Frame, now: Frame, places: readonly SensorPlace[]): boolean {
    const isOverdue = now - frame >= this.maxWait;
    for (let i = 0; i < places.length; i++) {
      const sensor = this.sensors[i];
      const { head } = sensor.buffer;
      if (head >= frame || head === sensor.stalledAt) continue;
      if (!isOverdue && now - head <= this.maxWait) return false;
      sensor.stalledAt = head;
    }
    return true;
  }

  /** A sensor that is late gives its newest frame, and one in a gap keeps its last values, until it is offline. */
  copyFrame(frame: Frame, table: Float64Array, places: readonly SensorPlace[]): void {
    for (let i = 0; i < places.length; i++) {
      const sensor = this.sensors[i];
      const { buffer } = sensor;
      const newest = Math.min(frame, buffer.head);
      if (newest > sensor.copied && buffer.streakAt(newest) > 0) {
        copy(buffer, newest, table, places[i]);
        sensor.copied = newest;
        sensor.copiedAt = frame;
      }
      sensor.isOffline = frame - sensor.copiedAt >= this.offlineAfter;
      if (sensor.isOffline) this.writeOffline(table, places[i]);
    }
  }

  /** Copies the newest values of those of a dancer's sensors that are ahead. Returns whether any is. */
  copyNewest(table: Float64Array, { sensors }: DancerPlace): boolean {
    let isAhead = false;
    for (const place of sensors) {
      const { buffer, copied, isOffline } = this.sensors[place.index];
      const hasNewerFrame = buffer.head > copied;
      const hasNewerSample = buffer.hasNewerSample && (hasNewerFrame || (!isOffline && copied >= 0));
      if (hasNewerFrame) copy(buffer, buffer.head, table, place);
      if (hasNewerSample) buffer.write(table, place.slot);
      isAhead ||= hasNewerFrame || hasNewerSample;
    }
    return isAhead;
  }

  private writeOffline(table: Float64Array, { slot, columnSlot, columnCount }: SensorPlace): void {
    const rules = this.offlineRules;
    for (let i = 0; i < rules.length; i++) table[slot + i] = rules[i]?.(table[slot + i]) ?? Number.NaN;
    table.fill(Number.NaN, columnSlot, columnSlot + columnCount);
  }
}

function copy(buffer: SensorBuffer, frame: Frame, table: Float64Array, place: SensorPlace): void {
  buffer.copyTo(table, place.slot, frame);
  for (let i = 0; i < place.columnCount; i++) table[place.columnSlot + i] = buffer.columns[i].value;
}
