import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { type WebSocket, WebSocketServer } from 'ws';
import { z } from 'zod';
import type { Connection } from '../../ingest/sources/device.ts';
import { listenForOsc } from '../../ingest/sources/network/osc-listener.ts';
import { whyNotListening } from '../../net/listening.ts';
import type { OscQueryConfig } from '../../net/schema.ts';
import { isLoopback, PAGE_HEADERS, type Token, whyRefused } from '../../net/trust.ts';
import type { ShowController } from '../../show/controller.ts';
import { KeptOpen } from '../kept-open.ts';
import { OscOperator } from '../osc-operator.ts';
import { Listener } from './listener.ts';
import { type Answer, refusal, Space } from './space.ts';

const MAX_CONNECTIONS = 128;
const MAX_MESSAGE_BYTES = 64 * 1024;

const request = z.object({ COMMAND: z.enum(['LISTEN', 'IGNORE']), DATA: z.string() });

function requestIn(text: string): z.output<typeof request> | undefined {
  try {
    return request.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

function reply(response: ServerResponse, { status, body }: Answer): void {
  const length = body.reduce((sum, { length }) => sum + length, 0);
  response.writeHead(status, { ...PAGE_HEADERS, 'content-type': 'application/json', 'content-length': length });
  for (const chunk of body) response.write(chunk);
  response.end();
}

/** OSCQuery, where the config's `oscquery` says: HTTP, WebSocket and OSC over UDP, all on one port. */
export class OscQuery extends KeptOpen<OscQueryConfig> {
  private readonly operator: OscOperator;

  constructor(
    private readonly desk: ShowController,
    private readonly token: Token,
  ) {
    super('OSCQuery', desk.log);
    this.operator = new OscOperator(desk, token, 'OSCQuery');
    desk.onConfig.add(({ oscquery }) => this.moveTo(oscquery));
    this.moveTo(desk.show.config.oscquery);
  }

  protected async listen(
    { host, port, rate }: OscQueryConfig,
    lost: () => void,
  ): Promise<Connection & { news: string }> {
    const { desk, operator } = this;
    const needsToken = !isLoopback(host);
    const space = new Space(desk.show, port);
    const sockets = new WebSocketServer({
      noServer: true,
      maxPayload: MAX_MESSAGE_BYTES,
      allowSynchronousEvents: false,
    });
    const http = createServer(async ({ headers, method, url = '/' }, response) => {
      const error = whyRefused(headers, host);
      if (error) reply(response, refusal(403, error));
      else if (method === 'GET' || method === 'HEAD') reply(response, await space.ask(url));
      else reply(response, refusal(405, 'Values are set by OSC: over UDP to this port, or on the WebSocket.'));
    });
    http.maxConnections = MAX_CONNECTIONS;
    http.on('upgrade', (incoming, socket, head) => {
      socket.on('error', () => {});
      if (whyRefused(incoming.headers, host)) socket.end('HTTP/1.1 403 Forbidden\r\n\r\n', () => socket.destroy());
      else
        sockets.handleUpgrade(incoming, socket, head, (opened) =>
          this.accept(opened, new Listener(opened, socket), space, needsToken && !this.hasToken(incoming)),
        );
    });

    const packet = (bytes: Buffer): void => operator.hear(bytes, needsToken);
    const udp = await listenForOsc({ host, port }, { packet, broken: operator.skip, lost });
    try {
      await once(http.listen(port, host), 'listening');
    } catch (error) {
      await udp.close();
      throw new Error(whyNotListening(error, host, port));
    }
    http.on('error', lost);
    desk.show.listeners.add(space);
    desk.onConfig.add(space.layout);
    const timer = setInterval(() => space.update(), 1000 / rate);
    const mend = needsToken ? ` Commands and inputs take the token ${this.token.text} as their last argument.` : '';
    return {
      news: `OSCQuery is at ${host}:${port}.${mend}`,
      async close() {
        clearInterval(timer);
        desk.show.listeners.delete(space);
        desk.onConfig.delete(space.layout);
        for (const socket of sockets.clients) socket.terminate();
        const closed = once(http.close(), 'close');
        http.closeAllConnections();
        await Promise.all([closed, udp.close()]);
      },
    };
  }

  private hasToken({ url = '', headers }: IncomingMessage): boolean {
    const inQuery = new URLSearchParams(url.split('?')[1]).get('token');
    return this.token.matches(headers.authorization?.replace(/^Bearer /i, '') ?? inQuery);
  }

  private accept(socket: WebSocket, listener: Listener, space: Space, needsToken: boolean): void {
    space.listeners.add(listener);
    socket.on('close', () => space.listeners.delete(listener));
    socket.on('error', () => this.operator.skip('a WebSocket message that is broken or over 64 kB'));
    socket.on('message', (bytes: Buffer, isBinary) => {
      if (isBinary) return this.operator.hear(bytes, needsToken);
      const asked = requestIn(bytes.toString());
      if (!asked) this.operator.skip('a message that is not LISTEN or IGNORE with a path');
      else if (asked.COMMAND === 'LISTEN') listener.listen(asked.DATA);
      else listener.ignore(asked.DATA);
    });
  }
}
