import type { Log } from '../../base/problem.ts';
import { type Seconds, sixDigits } from '../../base/units.ts';
import type { Sample } from '../../ingest/sample.ts';
import { brokerName } from '../../net/broker.ts';
import { BrokerConnection } from '../../net/broker-connection.ts';
import { STOMP_MODULE, stompFrom } from '../../net/stomp.ts';
import { BrokerOutput } from './broker-output.ts';
import type { Value } from './output.ts';
import type { StompConfig } from './schema.ts';
import { WaxPackets, waxJson } from './waxrec.ts';

/** Everything is sent to one topic. Consumers tell features from samples by the `Type` field, as with waxrec. */
export class StompOutput extends BrokerOutput {
  readonly sample: ((sample: Sample) => void) | undefined;
  private values: string[] = [];

  constructor(
    name: string,
    private readonly config: StompConfig,
    log: Log,
    now: () => Seconds,
  ) {
    const target = brokerName(config);
    super(
      `STOMP output "${name}" at ${target}`,
      target,
      new BrokerConnection(config, STOMP_MODULE, stompFrom),
      config,
      log,
    );
    if (config.samples)
      this.sample = new WaxPackets(
        now,
        (packet) => this.publish(config.topic, waxJson(packet)),
        (message) => log.info(`${this.title} ${message}`),
      ).push;
  }

  protected prepare(path: string): string {
    return `${JSON.stringify(path)}:`;
  }

  protected add(key: string, value: Value): void {
    this.values.push(key + JSON.stringify(typeof value === 'number' ? sixDigits(value) : value));
  }

  protected send(): void {
    if (this.values.length === 0) return;
    this.publish(this.config.topic, `{"Type":"Tutti","Timestamp":"${Date.now()}","Values":{${this.values.join()}}}`);
    this.values = [];
  }
}
