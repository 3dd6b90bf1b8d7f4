// The shapes of the routes with which a show is built: its files, its takes, and the computer's devices.

export interface ShowFile {
  file: string;
  /** When it was last written, in ms since 1970. */
  modified: number;
}

export interface ShowList {
  /** The name of the show's folder. */
  folder: string;
  /** The newest first. */
  shows: ShowFile[];
}

export interface Marker {
  /** Seconds into its take. */
  time: number;
  name: string;
}

export interface TakeFile extends ShowFile {
  bytes: number;
  markers: Marker[];
}

export const EXPORT_KINDS = ['features', 'midi', 'report'] as const;
export type ExportKind = (typeof EXPORT_KINDS)[number];

/** An export of a take, whether it is waiting, running or finished. */
export interface ExportJob {
  id: number;
  file: string;
  product: ExportKind;
  state: 'waiting' | 'working' | 'done' | 'failed';
  /** From 0 to 1. */
  progress: number;
  problem?: string;
}

export interface TakeList {
  /** The newest first. */
  takes: TakeFile[];
  /** The take that is playing in place of the sensors. */
  playing: string | null;
  /** The latest exports. */
  makings: ExportJob[];
}

export interface TakeOverview {
  duration: number;
  /** How much each dancer moved, from 0 to 1, at even intervals over the take. */
  dancers: { name: string; levels: number[] }[];
}

export interface FoundDevice {
  name: string;
  note?: string;
  /** The source or output that would use it, if Tutti has one. */
  config?: { type: string } & Record<string, unknown>;
}

export const DEVICE_KINDS = ['serial', 'usb', 'bluetooth', 'midi', 'midiInput'] as const;
export type DeviceKind = (typeof DEVICE_KINDS)[number];
export type DeviceLists = Partial<Record<DeviceKind, { found: FoundDevice[]; problem?: string }>>;

/** The newest message to one address of an output. */
export interface SentMessage {
  address: string;
  value: number | string | (number | string)[];
}
