import { once } from 'node:events';
import type { Server as HttpServer, IncomingMessage } from 'node:http';
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net';
import { codeOf, Fault, type Log, messageOf, UserError } from '../base/problem.ts';
import { whyNotListening } from '../net/listening.ts';
import type { PerformState, TabletAddress } from '../show/perform-state.ts';

/** Next to the dashboard's own. A fixed port keeps a tablet's bookmark working from one night to the next. */
const USUAL_PORT = 8441;
const RETRY_MS = 1000;

const tabletSockets = new WeakSet<Socket>();

/** Whether a request came through the port for tablets. It then needs the token, though the server is on loopback. */
export const isFromTabletPort = ({ socket }: IncomingMessage): boolean => tabletSockets.has(socket);

/** A second port for a running server, opened to the network on request. Its connections are handed to that server. */
export class TabletPort {
  private readonly fault: Fault;
  private readonly sockets = new Set<Socket>();
  private listener: Server | undefined;
  private retryTimer: NodeJS.Timeout | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly server: HttpServer,
    private readonly state: PerformState,
    private readonly log: Log,
  ) {
    this.fault = new Fault(log);
  }

  /** Why the port that was open before a crash has not opened again. */
  get problem(): string | undefined {
    return this.fault.message;
  }

  /** Opens the port that was open before a crash. The tablet knows only that address, so it keeps trying. */
  reopen(): Promise<void> {
    return this.enqueue(async () => {
      const { tablet } = this.state;
      if (!tablet || this.listener) return;
      try {
        await this.listen(tablet);
      } catch (error) {
        this.fault.raise(`The port for tablets did not open: ${whyNotListening(error, tablet.host, tablet.port)}.`);
        this.retryTimer = setTimeout(() => this.reopen(), RETRY_MS).unref();
      }
    });
  }

  /** @param port By default the usual one, or any free one if that is in use. */
  open(host: string, port?: number): Promise<void> {
    return this.enqueue(async () => {
      const { tablet } = this.state;
      if (this.listener && host === tablet?.host && (port ?? tablet.port) === tablet.port) return;
      this.stopListening();
      this.state.tablet = undefined;
      const wanted = port ?? USUAL_PORT;
      this.state.tablet = await this.listen({ host, port: wanted })
        .catch((error) =>
          port === undefined && codeOf(error) === 'EADDRINUSE' ? this.listen({ host, port: 0 }) : Promise.reject(error),
        )
        .catch((error) => {
          throw new UserError(`The port for tablets did not open: ${whyNotListening(error, host, wanted)}.`);
        });
    });
  }

  /** Closes the port, and disconnects the tablets. */
  close(): Promise<void> {
    return this.enqueue(async () => {
      if (this.listener) this.log.info('The port for tablets is closed.');
      this.stopListening();
      this.state.tablet = undefined;
    });
  }

  /** For the end of the process: the address stays in the show's state. */
  stopListening(): void {
    clearTimeout(this.retryTimer);
    this.fault.message = undefined;
    this.listener?.close();
    this.listener = undefined;
    for (const socket of this.sockets) socket.destroy();
  }

  private async listen({ host, port }: TabletAddress): Promise<TabletAddress> {
    const listener = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => {
      tabletSockets.add(socket);
      this.sockets.add(socket);
      socket.on('close', () => this.sockets.delete(socket));
      this.server.emit('connection', socket);
    });
    await once(listener.listen({ host, port }), 'listening');
    listener.on('error', (error) => this.log.warn(`The port for tablets: ${messageOf(error)}`));
    this.listener = listener;
    const opened = { host, port: (listener.address() as AddressInfo).port };
    this.fault.clear(`Tablets can reach Tutti on ${host}:${opened.port}. To change anything they need the token.`);
    return opened;
  }

  private enqueue(work: () => Promise<void>): Promise<void> {
    const done = this.queue.then(work);
    this.queue = done.catch(() => {});
    return done;
  }
}
