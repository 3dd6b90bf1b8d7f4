import { excerpt } from '../../../base/problem.ts';
import { isObject, JSON_EXAMPLE, type Json, observationsIn } from '../../formats/json/senders.ts';
import type { Observation } from '../../formats/observation.ts';
import type { UnitCheckContext } from '../../physics/unit-check.ts';
import { DeviceSource } from '../device.ts';
import type { SenderEvent, SourceHost } from '../source.ts';
import { Devices, type Origin } from './devices.ts';

const MAX_WARNINGS = 64;

/** Turns an IPv4-mapped address such as `::ffff:10.0.0.7` into `10.0.0.7`. */
export const plainAddress = (address = ''): string => address.replace(/^::ffff:/, '');

export interface Batch {
  /** The first JSON object in the message, which holds any fields that describe the whole batch. */
  json: Json;
  observations: Observation[];
}

/** A source that any number of devices send to. */
export abstract class NetworkSource extends DeviceSource {
  protected readonly devices: Devices;
  private readonly shownWarnings = new Set<string>();

  constructor(name: string, config: { prefix?: string } & UnitCheckContext['options'], host: SourceHost) {
    super(name, host);
    this.devices = new Devices(
      this.tally,
      config.prefix ?? '',
      (message) => this.warnOnce(message),
      config,
      (sensor, event) => this.reportSender(sensor, event),
    );
  }

  protected reportSender(sensor: string, event: SenderEvent): void {
    this.host.onSender?.(this, sensor, event);
  }

  protected warnOnce(message: string): void {
    if (this.shownWarnings.size > MAX_WARNINGS || this.shownWarnings.has(message)) return;
    const isLast = this.shownWarnings.add(message).size > MAX_WARNINGS;
    this.host.log.warn(
      `${this.title}: ${isLast ? `after ${MAX_WARNINGS} warnings, further ones are not shown.` : message}`,
    );
  }

  protected hear(observations: readonly Observation[], origin: Origin): void {
    const samples = this.devices.hear(observations, origin);
    if (samples.length > 0) this.host.deliver(this, samples);
  }

  /** Returns the samples in a JSON message, or an error message for its sender. */
  protected readJson(text: string): Batch | string {
    let objects: Json[] = [];
    try {
      const parsed: unknown = JSON.parse(text);
      objects = (Array.isArray(parsed) ? parsed : [parsed]).filter(isObject);
    } catch {
      // Invalid JSON gets the same reply below as any other text without a sample.
    }
    let observations: Observation[] | undefined;
    for (const object of objects) {
      const found = observationsIn(object);
      if (observations && found) for (const each of found) observations.push(each);
      observations ??= found;
    }
    if (observations) return { json: objects[0], observations };
    this.tally.skip(`${excerpt(text, 40)} is no sample`);
    return `That is no sample. Send JSON such as ${JSON_EXAMPLE}, in seconds, g and deg/s.`;
  }
}
