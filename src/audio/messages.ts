// What the server and the page that plays its sound say to each other over /ws/audio. Both come from the same build, so
// this is not part of the public protocol.
import type { AudioCommand } from './commands.ts';

/** A page that is ready to play. It sends this again whenever one of its settings changes. */
export interface Offer {
  type: 'offer';
  /** Stays the same when the page is reloaded. */
  page: string;
  /** Such as "Chrome on macOS". */
  name: string;
  device: string;
  /** The MIDI outputs that the user has chosen to hear, or not to hear. */
  monitor: Record<string, boolean>;
  /** Whether the user has just picked this page, so that it replaces any other. */
  takesOver: boolean;
}

/** Sent twice a second by the audio thread's own clock, which shows that sound is really being made. */
export interface Heartbeat {
  type: 'heartbeat';
  isLoading: boolean;
  /** Why a file could not be loaded into the page. */
  problem?: string;
}

export type FromPage = Offer | Heartbeat;

/** A page is `waiting` while another plays, `replaced` when the user picks another, and `refused` without the token. */
export type Role = 'playing' | 'waiting' | 'replaced' | 'refused';

/** What a page should have loaded. */
export interface AssetList {
  type: 'assets';
  /** The key and version of each decoded file, the most urgent first. */
  sounds: [key: string, version: string][];
  /** The keys of the presets that the show is known to use. The mixer asks for any others. */
  presets: string[];
  /** The ids of the SoundFonts in use. */
  fonts: string[];
}

export type ToPage = AudioCommand[] | AssetList | { type: 'role'; role: Role };
