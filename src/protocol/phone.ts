// What the phone page and the phones' port say to each other, besides samples. It is not part of the public API.

/**
 * `playing`: its samples reach the engine. `unheard`: it is connected, but they do not. `spare`: it waits behind another
 * phone with its role. `newcomer`: it waits outside a closed cast. `dismissed`: the operator has removed it.
 */
export type PhoneState = 'playing' | 'unheard' | 'spare' | 'newcomer' | 'dismissed';

export interface OfferedRole {
  name: string;
  colour: string;
  /** Where its phone is usually worn. */
  limb: string;
  /** Whether a sensor is playing it now. */
  isTaken: boolean;
}

/** All that a phone is told about the show. */
export interface PhoneStatus {
  type: 'status';
  /** Only for a phone that has not joined. */
  roles?: OfferedRole[];
  state?: PhoneState;
  dancer?: string;
  colour?: string;
  scene?: string;
  isFlashing?: boolean;
  countdown?: { text: string; seconds: number };
}

/** `charge` is the battery's level, from 0 to 1. Each request is answered with a `PhoneStatus`. */
export type PhoneRequest = { type: 'ping'; charge?: number } | { type: 'leave' };
