// All communication with other threads and processes goes through this file, which adapts birpc to Node.
import type { WorkerOptions } from 'node:worker_threads';
import { type BirpcReturn, createBirpc } from 'birpc';
import { UserError } from './problem.ts';

export type TransferList = NonNullable<WorkerOptions['transferList']>;

/** A `Worker`, a `MessagePort`, or an adapter for a child process. */
export interface Endpoint {
  postMessage(message: RpcMessage, transfer?: TransferList): void;
  on(event: 'message', listener: (message: RpcMessage) => void): unknown;
}

/** The fields of a birpc message that this file uses. */
export interface RpcMessage {
  /** The arguments of a call. */
  a?: object[];
  /** The error of a failed call. */
  e?: Error;
  /** Structured cloning turns a subclass of `Error` into a plain one, so this says which class to restore. */
  isUserError?: boolean;
}

export type Rpc<Remote extends object> = BirpcReturn<Remote, object, false>;
type Events<Names> = { [Name in keyof Names]: (...args: never[]) => void };
export type Emit<Remote extends object> = (...event: EventCall<Remote>) => void;
type EventCall<Remote> = {
  [Name in keyof Remote]: Remote[Name] extends (...args: infer Args) => void ? [Name, ...Args] : never;
}[keyof Remote];

const transfers = new WeakMap<object, TransferList>();

/** Marks an argument so that the listed buffers and ports in it are moved to the other thread instead of copied. */
export function withTransfer<Argument extends object>(argument: Argument, transfer: TransferList): Argument {
  if (transfer.length > 0) transfers.set(argument, transfer);
  return argument;
}

/** Lets the other side call `functions`, and returns the means to call its own. A `UserError` keeps its class. */
export function connectRpc<Remote extends object>(endpoint: Endpoint, functions: object = {}): Rpc<Remote> {
  return createBirpc<Remote, object, false>(functions, {
    post: (message: RpcMessage) =>
      endpoint.postMessage(
        message,
        message.a?.flatMap((argument) => transfers.get(argument) ?? []),
      ),
    // birpc would wait for a returned value before it sends, and buffers must be transferred at once.
    on: (listener) => void endpoint.on('message', listener),
    serialize: (message: RpcMessage) => (message.e instanceof UserError ? { ...message, isUserError: true } : message),
    deserialize: (message: RpcMessage) =>
      message.isUserError && message.e ? { ...message, e: new UserError(message.e.message) } : message,
    // A result that cannot be cloned rejects its call, and does not crash the thread that computed it.
    onGeneralError: (_, answeredFunction) => answeredFunction !== undefined,
    timeout: -1,
    proxify: false,
  });
}

/**
 * Connects two sides that send each other events and expect no replies, which costs one message for each event.
 * @returns A function that sends an event to the other side.
 */
export function connectEvents<Remote extends object, Local extends Events<Local>>(
  endpoint: Endpoint,
  handlers: Local,
): Emit<Remote> {
  const guarded = Object.entries<(...args: never[]) => void>(handlers).map(([name, handler]) => [
    name,
    (...args: never[]) => {
      try {
        handler(...args);
      } catch (error) {
        // birpc would discard the error. It must surface as it does from any other event listener.
        process.nextTick(() => {
          throw error;
        });
      }
    },
  ]);
  const rpc = connectRpc(endpoint, Object.fromEntries(guarded));
  return (...[name, ...args]) => void rpc.$callRaw({ method: String(name), args, event: true });
}

/** The parent of this process. Messages to it are discarded if there is none, or if it has gone. */
export const parentProcess: Endpoint = {
  postMessage: (message) => void process.send?.(message, undefined, undefined, () => {}),
  on: (event, listener) => process.on(event, listener),
};
