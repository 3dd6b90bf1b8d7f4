import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { type WebSocket, WebSocketServer } from 'ws';
import { whyNotListening } from '../../../net/listening.ts';
import { Token, whyRefused } from '../../../net/trust.ts';
import { textIn } from '../../formats/json/senders.ts';
import type { Connection } from '../device.ts';
import type { PhoneUpdate, SenderEvent, SourceHost } from '../source.ts';
import { BatchOrder } from './batch-order.ts';
import { certificateFor, keptCode } from './credentials.ts';
import { NetworkSource, plainAddress } from './network-source.ts';
import { sendPhonePage } from './phone-page.ts';
import { type Phone, PhoneReplies, phoneIn } from './phone-replies.ts';
import type { HttpSourceConfig, PhonesConfig } from './schema.ts';
import { Thinning } from './thinning.ts';

const MAX_BODY_BYTES = 2 * 1024 * 1024;
const MAX_CONNECTIONS = 1024;
const PING_MS = 5000;
/** Sensor Logger shows the text of a reply with this status on the phone. */
const SHOWN_ON_PHONE = 499;
/** A batch that spans more seconds than this comes too late to be compared with other dancers. */
const LONG_BATCH = 0.45;
const WRONG_CODE = 'The code is wrong. Scan the QR code on the dashboard again.';

/**
 * Receives JSON samples by HTTP POST and WebSocket, at any path. A `phones` source uses HTTPS, and also serves the
 * phone page.
 */
export class WebPort extends NetworkSource {
  protected readonly title: string;
  protected format = 'json';
  /** The access code that a sender must pass as `?code=`. */
  code: Token | undefined;
  private readonly replies: PhoneReplies;
  private readonly order = new BatchOrder();
  private readonly thinning = new Thinning<WebSocket>(() =>
    this.warnOnce(
      'more data arrives than one core can read, so some samples from each phone are skipped. Spread the phones over several sources or computers.',
    ),
  );

  constructor(
    name: string,
    private readonly config: HttpSourceConfig | PhonesConfig,
    host: SourceHost,
  ) {
    super(name, config, host);
    this.title = `${config.type === 'phones' ? 'Phone page' : 'HTTP source'} "${name}" on ${config.host}:${config.port}`;
    this.replies = new PhoneReplies(this.devices, config.prefix ?? '', () => host.now());
  }

  updatePhones(update: PhoneUpdate): void {
    this.replies.apply(update);
  }

  protected override reportSender(sensor: string, event: SenderEvent): void {
    this.replies.forget(sensor);
    super.reportSender(sensor, event);
  }

  protected async connect(): Promise<Connection> {
    const { config } = this;
    const code = config.code ?? (config.type === 'phones' ? await keptCode(this.host.log) : undefined);
    this.code = code === undefined ? undefined : new Token(code);
    const server: Server =
      config.type === 'phones' ? createSecureServer(await certificateFor(config, this.host.log)) : createServer();
    const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_BODY_BYTES });
    server.maxConnections = MAX_CONNECTIONS;
    server.on('drop', () =>
      this.warnOnce(`it has ${MAX_CONNECTIONS} connections, and refuses more. Add a second source on another port.`),
    );
    server.requestTimeout = server.headersTimeout = 10_000;
    server.on('request', (request, response) => this.handleRequest(request, response).catch(() => request.destroy()));
    server.on('upgrade', (request, socket, head) => {
      socket.on('error', () => {});
      if (this.whyRefused(request)) socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
      else
        sockets.handleUpgrade(request, socket, head, (client) => this.acceptSocket(client, request, sockets.clients));
    });
    await once(server.listen(config.port, config.host), 'listening').catch((error) => {
      throw new Error(whyNotListening(error, config.host, config.port));
    });
    server.on('error', () => {});
    return {
      async close() {
        for (const client of sockets.clients) client.terminate();
        server.close().closeAllConnections();
      },
    };
  }

  private whyRefused({ headers, url = '' }: IncomingMessage): string | undefined {
    if (!this.code) return whyRefused(headers, this.config.host);
    return this.code.matches(new URLSearchParams(url.split('?')[1]).get('code')) ? undefined : WRONG_CODE;
  }

  /** The phone page names itself in its URL. Other senders are told nothing of the show. */
  private phoneOf({ url }: IncomingMessage): Phone | undefined {
    return this.config.type === 'phones' ? phoneIn(url) : undefined;
  }

  private async handleRequest(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const reply = (status: number, text: string): void =>
      void response
        .writeHead(status, { 'content-type': 'text/plain; charset=utf-8', 'x-content-type-options': 'nosniff' })
        .end(text);
    if (request.method !== 'POST') {
      if (this.config.type !== 'phones' || !(await sendPhonePage(request.url ?? '', response)))
        reply(
          request.method === 'GET' && this.config.type === 'http' ? 200 : 404,
          'This port takes samples as JSON, by POST or WebSocket.',
        );
      return;
    }
    const refusal = this.whyRefused(request);
    if (refusal) return reply(403, refusal);
    const chunks: Buffer[] = [];
    let length = 0;
    for await (const chunk of request.iterator({ destroyOnReturn: false })) {
      length += chunk.length;
      if (length > MAX_BODY_BYTES) break;
      chunks.push(chunk);
    }
    if (length > MAX_BODY_BYTES) {
      request.resume();
      return reply(413, 'That is over 2 MB. Send smaller batches.');
    }
    const [text, phone] = [Buffer.concat(chunks).toString(), this.phoneOf(request)];
    const isRequest = phone && this.replies.handle(phone, text);
    const problem = isRequest ? undefined : this.receiveText(text, plainAddress(request.socket.remoteAddress));
    if (problem) reply(problem.startsWith('Turn on') ? SHOWN_ON_PHONE : 400, problem);
    else reply(200, phone ? JSON.stringify(this.replies.statusOf(phone)) : 'ok');
  }

  private acceptSocket(client: WebSocket, request: IncomingMessage, all: ReadonlySet<WebSocket>): void {
    const [address, port] = [plainAddress(request.socket.remoteAddress), request.socket.remotePort];
    const phone = this.phoneOf(request);
    if (phone) this.replies.watch(client, phone);
    let isAlive = true;
    // A phone that has left the Wi-Fi never closes its connection.
    const pings = setInterval(() => {
      if (isAlive) client.ping();
      else client.terminate();
      isAlive = false;
    }, PING_MS);
    client.on('error', () => {}).on('close', () => clearInterval(pings));
    client.on('pong', () => {
      isAlive = true;
    });
    client.on('message', (data) => {
      isAlive = true;
      const text = data.toString();
      if (phone && this.replies.handle(phone, text)) return this.replies.send(client, phone);
      this.thinning.offer(client, all.size, () => {
        const message = this.receiveText(text, address, port);
        if (message && client.bufferedAmount === 0) client.send(JSON.stringify({ type: 'error', message }));
      });
    });
  }

  /** Reads one message. Returns an error message for the sender, if there is one. */
  private receiveText(text: string, address: string, port?: number): string | undefined {
    const origin = { address, port, arrival: this.host.now() };
    const batch = this.readJson(text);
    if (typeof batch === 'string') return batch;
    const { json, observations } = batch;
    const play = (): void => this.hear(observations, origin);
    if (!Number.isSafeInteger(json.messageId)) return void play();

    this.devices.foresee(observations, origin);
    this.order.push(`${textIn(json.deviceId)} ${textIn(json.sessionId)}`.slice(0, 200), Number(json.messageId), play);
    const times = observations
      .flatMap(({ accel, linear, time }) => ((accel ?? linear) && time) || [])
      .sort((a, b) => a - b);
    if (times[times.length - 1] - times[0] > LONG_BATCH)
      this.warnOnce(
        `${observations[0].id} sends its readings in long batches, too late for lag. Set Sensor Logger's batch period to 200 ms or less.`,
      );
    return times.length === 0 && Number(json.messageId) > 2
      ? 'Turn on Accelerometer, Gravity and Gyroscope for Tutti.'
      : undefined;
  }
}
