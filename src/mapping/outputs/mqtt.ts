import { hostname } from 'node:os';
import type { Log } from '../../base/problem.ts';
import { type Seconds, sixDigits } from '../../base/units.ts';
import type { Sample } from '../../ingest/sample.ts';
import { brokerName, COLLECTOR } from '../../net/broker.ts';
import { BrokerConnection } from '../../net/broker-connection.ts';
import { BrokerOutput } from './broker-output.ts';
import type { Value } from './output.ts';
import type { MqttConfig } from './schema.ts';

const axisOf = (value: number): number | undefined => (Number.isNaN(value) ? undefined : sixDigits(value));

/** Features go to `<topic><path>` as JSON values, and samples to `<topic>/samples/<collector>`. */
export class MqttOutput extends BrokerOutput {
  readonly sample: ((sample: Sample) => void) | undefined;
  private samples: object[] = [];

  constructor(
    name: string,
    private readonly config: MqttConfig,
    log: Log,
    private readonly now: () => Seconds,
  ) {
    const target = brokerName(config);
    super(`MQTT output "${name}" at ${target}`, target, new BrokerConnection(config), config, log);
    if (config.samples) this.sample = (sample) => this.forward(sample);
  }

  /** MQTT reads + as a wildcard, so it is replaced. */
  protected prepare(path: string): string {
    return this.config.topic + path.replaceAll('+', '_');
  }

  protected add(topic: string, value: Value): void {
    this.publish(topic, JSON.stringify(typeof value === 'number' ? sixDigits(value) : value));
  }

  protected send(): void {}

  private forward({ sensor, time, values, extras, cut }: Sample): void {
    const [ax, ay, az, gx, gy, gz] = values.map(axisOf);
    const row = { ax, ay, az, gx, gy, gz, sensor, time: Math.round(1e5 * time) / 1e5, cut };
    if (this.samples.push(extras ? { ...extras, ...row } : row) === 1) queueMicrotask(this.sendSamples);
  }

  /** `device` stays the same when this program restarts, while `collector` changes along with its time base. */
  private readonly sendSamples = (): void => {
    const { samples, config } = this;
    this.samples = [];
    const batch = { collector: COLLECTOR, device: hostname(), sent: this.now(), samples };
    this.publish(`${config.topic}/samples/${COLLECTOR}`, JSON.stringify(batch));
  };
}
