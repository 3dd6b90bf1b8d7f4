// Values that a browser needs too. This file imports nothing, so that using it adds no zod to a bundle.

export const PROTOCOL_VERSION = 1;

export const EXPORT_KINDS = ['features', 'midi', 'audio', 'report'] as const;
export type ExportKind = (typeof EXPORT_KINDS)[number];

export const DEVICE_KINDS = ['serial', 'usb', 'bluetooth', 'midi', 'midiInput'] as const;
export type DeviceKind = (typeof DEVICE_KINDS)[number];

/** The most paths in one subscription. */
export const MAX_PATHS = 256;
/** The most subscriptions on one connection. */
export const MAX_SUBSCRIPTIONS = 256;
/** How far back a subscription's `history` can reach. */
export const HISTORY_SECONDS = 60;

export const MAX_CONFIG_BYTES = 1024 * 1024;

/** The names of the files that an `audio` output can play. */
export const SOUND_FILE = /\.(wave?|aif[fc]?|mp3|flac|og[ga]|opus)$/i;
export const SOUNDFONT_FILE = /\.sf[23]$/i;
