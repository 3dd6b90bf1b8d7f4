import type { WebSocket } from 'ws';
import { CLIENT_LOAD } from '../base/load-policy.ts';
import type { ReceivedMessage, ServerMessage } from '../protocol/index.ts';
import { CpuBudget } from './cpu-budget.ts';

const AS_TEXT = { binary: false };

export const encode = (message: ServerMessage): Buffer => Buffer.from(JSON.stringify(message));

/** One WebSocket connection. */
export class Client {
  /** The version of the list of features that it was last sent. Undefined until it has been sent its `hello`. */
  listVersion: number | undefined;
  watching: Partial<ReceivedMessage<'watch'>> = {};
  readonly cpuBudget = new CpuBudget(CLIENT_LOAD.cpuShareEach);

  constructor(
    private readonly socket: WebSocket,
    readonly mayChange: boolean,
  ) {}

  /** Whether it reads so slowly that it should miss whatever a later message replaces. */
  get isBehind(): boolean {
    return this.socket.bufferedAmount > CLIENT_LOAD.skipFramesAboveBytes;
  }

  send(message: ServerMessage | Buffer): void {
    const { socket } = this;
    if (socket.bufferedAmount > CLIENT_LOAD.disconnectAboveBytes) socket.terminate();
    else if (socket.readyState === socket.OPEN)
      socket.send(Buffer.isBuffer(message) ? message : JSON.stringify(message), AS_TEXT);
  }
}
