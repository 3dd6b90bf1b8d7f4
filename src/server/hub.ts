import type { WebSocket } from 'ws';
import type { EngineListener } from '../engine.ts';
import type { Feature } from '../features/layout.ts';
import { type FeatureDescription, PROTOCOL_VERSION } from '../protocol.ts';
import type { Show } from '../show/show.ts';
import { isSimulated } from '../show/status.ts';
import type { Seconds } from '../units.ts';
import { Client } from './client.ts';

const MAX_CLIENTS = 256;
const TRY_AGAIN_LATER = 1013;

/** Everything that can be subscribed to now. */
export function describeFeatures({ engine, named }: Show): FeatureDescription[] {
  const features = engine.layout.features.map(({ path, unit, range, kind, description }) => ({
    path,
    unit,
    range,
    kind,
    description,
  }));
  const mapped = [...named.all.values()].map(
    ({ path, kind }): FeatureDescription => ({
      path,
      unit: '',
      range: [0, 1],
      kind,
      description: 'Published by a mapping',
    }),
  );
  return [...features, ...mapped];
}

/** Hands a show's frames and events to its WebSocket clients. */
export class Hub implements EngineListener {
  readonly clients = new Set<Client>();

  constructor(private readonly show: Show) {
    show.listeners.add(this);
    show.named.onEvent = (path, value) => {
      for (const client of this.clients) client.event(show.time ?? 0, path, value);
    };
  }

  accept(socket: WebSocket): void {
    if (this.clients.size >= MAX_CLIENTS) {
      socket.close(TRY_AGAIN_LATER, `Tutti serves ${MAX_CLIENTS} clients at most.`);
      return;
    }
    const client = new Client(socket, this.show);
    this.clients.add(client);
    socket.on('message', (data) => client.receive(data.toString()));
    socket.on('close', () => this.clients.delete(client));
    client.send({
      type: 'hello',
      version: PROTOCOL_VERSION,
      simulated: isSimulated(this.show),
      features: describeFeatures(this.show),
    });
  }

  layout(): void {
    if (this.clients.size === 0) return;
    const message = JSON.stringify({ type: 'features', features: describeFeatures(this.show) });
    for (const client of this.clients) {
      client.bind();
      client.send(message);
    }
  }

  event({ path }: Feature, value: number, time: Seconds): void {
    for (const client of this.clients) client.event(time, path, value);
  }

  tick(time: Seconds, values: Float64Array): void {
    for (const client of this.clients) client.frame(time, values);
  }
}
