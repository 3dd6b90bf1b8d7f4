// The client for browsers, Web Workers and bundlers: `tutti-motion/client`, which Tutti also serves as /client.js.
import { type ConnectOptions, Tutti } from './tutti.ts';

export type * from '../protocol/index.ts';
export { type RequestArguments, type RequestOptions, type ResultOf, TuttiError, type WithFields } from './http.ts';
export type { State } from './socket.ts';
export type { FeatureEvent, Frame, History, SubscribeOptions, Unsubscribe } from './subscriptions.ts';
export type { Commands, ConnectOptions, Tutti } from './tutti.ts';
export type { Watched } from './watches.ts';

/**
 * Connects to Tutti. The result can be used at once, even before Tutti has been started.
 * @example
 * const tutti = connect('http://127.0.0.1:8440');
 * tutti.on('/ensemble/beat', () => flash());
 */
export const connect = (url: string | URL = 'http://127.0.0.1:8440', options: ConnectOptions = {}): Tutti =>
  new Tutti(String(url), options);
