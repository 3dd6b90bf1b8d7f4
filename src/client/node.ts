// `tutti-motion/client` in Node, which before version 22 has no WebSocket of its own.
import { WebSocket } from 'ws';
import { connect as connectWith } from './index.ts';

export * from './index.ts';

export const connect: typeof connectWith = (url, options) => connectWith(url, { WebSocket, ...options });
