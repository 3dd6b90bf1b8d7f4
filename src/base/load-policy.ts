// What Tutti gives up when it has more work than time: every threshold and decision. docs/limits.md lists the steps.
// The queues and filters that carry them out live beside the work that they limit, and have no thresholds of their own.
import type { Milliseconds, Seconds } from './units.ts';

/** Under load, work for the audience is delayed or dropped so that the performers' notes stay on time. */
export type SensorPriority = 'performer' | 'audience';

/**
 * @param isFromOpenSource Whether the sensor comes from a source that anyone may join: phones, HTTP or MQTT.
 * @param isPlaced Whether the config assigns it to a dancer, or it plays a role.
 */
export const sensorPriority = (isFromOpenSource: boolean, isPlaced: boolean): SensorPriority =>
  isFromOpenSource && !isPlaced ? 'audience' : 'performer';

/** Up to this many sensors, senders or dancers, the audience is treated like the performers. */
const CROWD = 128;

export const isCrowd = (count: number): boolean => count > CROWD;

/** Limits on the engine's work, on the live thread. */
export const ENGINE_LOAD = {
  /** The first sensors to join always get lag and tempo. */
  alwaysComparedSensors: 64,
  /** A change of layout costs more with each dancer, so an audience joins in batches that grow with it. */
  joinDelayPerDancer: 0.002 as Seconds,
  /** The fraction of its time that the live thread may be busy. Above this, performers' hits wait for frames. */
  maxUtilizationWithPerformers: 0.25,
  /** Above this, hits queue up. */
  maxUtilizationAudienceOnly: 0.6,
} as const;

/** The least time between the last change of layout and the one that adds a sensor. */
export const joinDelayFor = (priority: SensorPriority, dancers: number): Seconds =>
  priority === 'audience' && isCrowd(dancers) ? dancers * ENGINE_LOAD.joinDelayPerDancer : 0;

/** @param utilization The fraction of the recent time in which the live thread was busy. */
export const isEngineOverloaded = (utilization: number, hasPerformers: boolean): boolean =>
  utilization > (hasPerformers ? ENGINE_LOAD.maxUtilizationWithPerformers : ENGINE_LOAD.maxUtilizationAudienceOnly);

/** Whether a sensor keeps lag and tempo in an overloaded engine. `index` is its place in the order of joining. */
export const keepsCostlyFeatures = (priority: SensorPriority, index: number): boolean =>
  priority === 'performer' || index < ENGINE_LOAD.alwaysComparedSensors;

/** Limits on network sources, and on the samples that their threads pass to the live thread. */
export const SOURCE_LOAD = {
  /** For one sensor. This is far above the rate of any real device. */
  maxSamplesPerSecond: 5000,
  /** The live thread handles this many samples in well under a millisecond. */
  maxBatchSamples: 64,
  /** A batch that has waited this long for the live thread is dropped. */
  maxBatchAgeMs: 500,
  /**
   * A turn of a source's event loop that takes this long means that messages arrive faster than they are read. A shorter
   * delay clears by itself, because reading several messages from one sender at once is cheaper.
   */
  slowTurnMs: 300,
  /** Slow turns must last this long before messages are skipped. The backlog after a Wi-Fi dropout clears sooner. */
  skipAfterMs: 1500,
  skipForMs: 2000,
} as const;

/** How long a source's thread collects closely spaced samples, because each message to the live thread has a cost. */
export const batchIntervalFor = (sensors: number): Milliseconds => (isCrowd(sensors) ? 5 : 1);

/** Limits on WebSocket clients. They only watch, so they must never delay the show. */
export const CLIENT_LOAD = {
  /** The fraction of a core for one client's frames and subscriptions. */
  cpuShareEach: 0.1,
  /** The fraction of a core for the frames of all clients together. */
  cpuShareAll: 0.3,
  /** The processor time that may be used in one burst after a quiet period. */
  cpuBurstMs: 250,
  /** With this much unsent, a client misses frames. */
  skipFramesAboveBytes: 64 * 1024,
  /** With this much unsent, a client has stopped reading. */
  disconnectAboveBytes: 32 * 1024 * 1024,
} as const;

/** How often the status is checked for a change that no command has announced. A crowd's status is long. */
export const statusIntervalFor = (sensors: number): Milliseconds => (isCrowd(sensors) ? 500 : 250);

/** How many queued messages go to clients in one turn of the event loop: a few, or 1/32 of a long queue. */
export const sendsPerTurn = (queued: number): number => Math.max(3, queued >> 5);

/** Where OSCQuery's clients differ from `CLIENT_LOAD`. The shares are fractions of a core, for all clients together. */
export const OSCQUERY_LOAD = {
  cpuShareValues: 0.2,
  cpuShareQueries: 0.1,
  disconnectAboveBytes: 4 * 1024 * 1024,
} as const;

/** With more than this unsent to an MQTT or STOMP broker, new messages are dropped instead of being sent late. */
export const isBrokerBehind = (unsentBytes: number): boolean => unsentBytes > 256 * 1024;
