import { brokerName, COLLECTOR, connectBroker } from '../../../net/broker.ts';
import { numberIn, textIn } from '../../formats/json/senders.ts';
import { SenderClock } from '../../timing/sender-clock.ts';
import type { Connection } from '../device.ts';
import type { SourceHost } from '../source.ts';
import { NetworkSource } from './network-source.ts';
import type { MqttSourceConfig } from './schema.ts';

const MAX_MESSAGE_BYTES = 2 * 1024 * 1024;
const MAX_COLLECTORS = 256;

/** Receives JSON samples under `<topic>/samples`, from other instances of Tutti or from boards that speak MQTT. */
export class MqttSubscriber extends NetworkSource {
  protected readonly title: string;
  protected format = 'json';
  private readonly clocks = new Map<string, SenderClock>();

  constructor(
    name: string,
    private readonly config: MqttSourceConfig,
    host: SourceHost,
  ) {
    super(name, config, host);
    this.title = `MQTT source "${name}" at ${brokerName(config)}`;
  }

  protected async connect(lost: (what?: string) => void): Promise<Connection> {
    const client = await connectBroker(this.config);
    client.on('close', () => lost('has lost its broker'));
    // Retained messages are ignored, because they hold old movement.
    client.on('message', (topic, bytes, { retain }) => void (retain || this.receive(topic, bytes)));
    client.subscribe(
      `${this.config.topic}/samples/#`,
      (error) => error && lost("may not subscribe. Check the broker's access rules"),
    );
    return { close: () => client.endAsync(true) };
  }

  private receive(topic: string, bytes: Buffer): void {
    const arrival = this.host.now();
    const address = topic.slice(topic.lastIndexOf('/') + 1);
    if (bytes.length > MAX_MESSAGE_BYTES) this.tally.skip('a message of over 2 MB');
    const batch = address === COLLECTOR || bytes.length > MAX_MESSAGE_BYTES ? '' : this.readJson(bytes.toString());
    if (typeof batch === 'string') return;
    // A collector stamps each batch with its time of sending, so the delay between it and its sensors is not counted
    // twice.
    const sent = numberIn(batch.json.sent);
    const clock = sent === undefined ? undefined : this.clockOf(textIn(batch.json.collector)?.slice(0, 64) ?? address);
    if (sent !== undefined) clock?.observe(sent, arrival);
    this.hear(batch.observations, { address, arrival, clock });
  }

  private clockOf(collector: string): SenderClock {
    const clock = this.clocks.get(collector) ?? new SenderClock();
    this.clocks.delete(collector);
    this.clocks.set(collector, clock);
    for (const oldest of this.clocks.keys()) if (this.clocks.size > MAX_COLLECTORS) this.clocks.delete(oldest);
    return clock;
  }
}
