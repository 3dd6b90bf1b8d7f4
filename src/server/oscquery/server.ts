import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { type WebSocket, WebSocketServer } from 'ws';
import { z } from 'zod';
import type { Hertz } from '../../base/units.ts';
import type { Connection } from '../../ingest/sources/device.ts';
import { listenForOsc } from '../../ingest/sources/network/osc-listener.ts';
import { whyNotListening } from '../../net/listening.ts';
import type { OscQueryConfig } from '../../net/schema.ts';
import { isLoopback, PAGE_HEADERS, type Token, whyRefused } from '../../net/trust.ts';
import type { ShowController } from '../../show/controller.ts';
import { OscCommandHandler } from '../osc-command-handler.ts';
import { RetryingListener } from '../retrying-listener.ts';
import { AddressSpace, errorReply, type HttpReply } from './address-space.ts';
import { Subscriber } from './subscriber.ts';

type Address = Pick<OscQueryConfig, 'host' | 'port'>;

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

function reply(response: ServerResponse, { status, body }: HttpReply): void {
  const length = body.reduce((sum, { length }) => sum + length, 0);
  response.writeHead(status, { ...PAGE_HEADERS, 'content-type': 'application/json', 'content-length': length });
  for (const chunk of body) response.write(chunk);
  response.end();
}

/** The OSCQuery server. It serves HTTP, WebSocket and OSC over UDP on the one port that `oscquery` configures. */
export class OscQuery extends RetryingListener<Address> {
  private rate: Hertz = 1;
  /** The address space and its update timer, while the port is open. */
  private space: AddressSpace | undefined;
  private updateTimer: NodeJS.Timeout | undefined;
  private readonly commands: OscCommandHandler;

  constructor(
    private readonly controller: ShowController,
    private readonly token: Token,
  ) {
    super('OSCQuery', controller.log);
    this.commands = new OscCommandHandler(controller, token, 'OSCQuery');
    controller.onConfig.add(({ oscquery }) => this.configure(oscquery));
    this.configure(controller.show.config.oscquery);
  }

  /** Only a new host or port reopens the port, so that clients stay connected when the rate is edited. */
  private configure(config: OscQueryConfig | undefined): void {
    this.moveTo(config && { host: config.host, port: config.port });
    if (!config || config.rate === this.rate) return;
    this.rate = config.rate;
    this.startUpdates(this.space);
  }

  /** Restarts the timer that sends changed values, or stops it if there is no address space. */
  private startUpdates(space: AddressSpace | undefined): void {
    clearInterval(this.updateTimer);
    this.space = space;
    this.updateTimer = space && setInterval(() => space.update(), 1000 / this.rate);
  }

  protected async listen({ host, port }: Address, lost: () => void): Promise<Connection & { announcement: string }> {
    const { controller, commands } = this;
    const needsToken = !isLoopback(host);
    const space = new AddressSpace(controller.show, port);
    const sockets = new WebSocketServer({
      noServer: true,
      maxPayload: MAX_MESSAGE_BYTES,
      allowSynchronousEvents: false,
    });
    const http = createServer(async ({ headers, method, url = '/' }, response) => {
      const error = whyRefused(headers, host);
      if (error) reply(response, errorReply(403, error));
      else if (method === 'GET' || method === 'HEAD') reply(response, await space.query(url));
      else reply(response, errorReply(405, 'Values are set by OSC: over UDP to this port, or on the WebSocket.'));
    });
    http.maxConnections = MAX_CONNECTIONS;
    http.on('upgrade', (incoming, socket, head) => {
      socket.on('error', () => {});
      if (whyRefused(incoming.headers, host)) socket.end('HTTP/1.1 403 Forbidden\r\n\r\n', () => socket.destroy());
      else
        sockets.handleUpgrade(incoming, socket, head, (opened) =>
          this.accept(opened, new Subscriber(opened, socket), space, needsToken && !this.hasToken(incoming)),
        );
    });

    const packet = (bytes: Buffer): void => commands.handlePacket(bytes, needsToken);
    const udp = await listenForOsc({ host, port }, { packet, broken: commands.skip, lost });
    try {
      await once(http.listen(port, host), 'listening');
    } catch (error) {
      await udp.close();
      throw new Error(whyNotListening(error, host, port));
    }
    http.on('error', lost);
    controller.show.listeners.add(space);
    controller.onConfig.add(space.layout);
    this.startUpdates(space);
    const tokenHint = needsToken
      ? ` Commands and inputs take the token ${this.token.text} as their last argument.`
      : '';
    return {
      announcement: `OSCQuery is at ${host}:${port}.${tokenHint}`,
      close: async () => {
        this.startUpdates(undefined);
        controller.show.listeners.delete(space);
        controller.onConfig.delete(space.layout);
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

  private accept(socket: WebSocket, subscriber: Subscriber, space: AddressSpace, needsToken: boolean): void {
    space.subscribers.add(subscriber);
    socket.on('close', () => space.subscribers.delete(subscriber));
    socket.on('error', () => this.commands.skip('a WebSocket message that is broken or over 64 kB'));
    socket.on('message', (bytes: Buffer, isBinary) => {
      if (isBinary) return this.commands.handlePacket(bytes, needsToken);
      const asked = requestIn(bytes.toString());
      if (!asked) this.commands.skip('a message that is not LISTEN or IGNORE with a path');
      else if (asked.COMMAND === 'LISTEN') subscriber.listen(asked.DATA);
      else subscriber.ignore(asked.DATA);
    });
  }
}
