import { type AssetHeader, HEADER_LENGTH_BYTES } from '../../../audio/asset-bytes.ts';
import { parsePresetKey } from '../../../audio/commands.ts';
import type { AssetList } from '../../../audio/messages.ts';
import type { ToPlayer } from '../../../audio/player.ts';

/** The audio thread copies a piece of this size in about a tenth of a millisecond. */
const PIECE_BYTES = 128 * 1024;
/** Presets and files each load this many at a time, so that neither waits for the other. */
const AT_ONCE = 2;
const RETRY_MS = 2000;
/** The version of every preset, because its key already names the version of its font. */
const PRESET = '';

/** Returns a function that reads an exact number of bytes from a stream. */
function exactReader(stream: ReadableStream<Uint8Array>): (length: number) => Promise<Uint8Array<ArrayBuffer>> {
  const reader = stream.getReader();
  let rest: Uint8Array = new Uint8Array(0);
  return async (length) => {
    const bytes = new Uint8Array(length);
    for (let filled = 0; filled < length; ) {
      if (rest.length === 0) rest = (await reader.read()).value ?? rest;
      if (rest.length === 0) throw new Error('The download ended early.');
      const taken = rest.subarray(0, length - filled);
      bytes.set(taken, filled);
      filled += taken.length;
      rest = rest.subarray(taken.length);
    }
    return bytes;
  };
}

/** Keeps the player's decoded files and presets in step with the server's list. */
export class AssetLoader {
  /** The versions of assets, by key. */
  private wanted = new Map<string, string>();
  private readonly loaded = new Map<string, string>();
  private readonly loading = new Set<string>();
  private readonly failures = new Map<string, { message: string; retryAt: number }>();
  private readonly waitingForPlayer = new Map<string, (error?: string) => void>();

  constructor(
    private readonly port: MessagePort,
    private readonly download: (key: string) => Promise<Response>,
  ) {}

  get isLoading(): boolean {
    return [...this.loading].some((key) => !this.failures.has(key));
  }

  get problem(): string | undefined {
    const [key, failure] = [...this.failures].find(([each]) => this.wanted.has(each)) ?? [];
    return failure && `The page that plays could not load ${key?.replace(/^\w+:/, '')}: ${failure.message}`;
  }

  setList({ sounds, presets, fonts }: AssetList): void {
    // A preset that the mixer has asked for stays for as long as its font does.
    const kept = [...this.wanted].filter(
      ([key, version]) => version === PRESET && fonts.includes(parsePresetKey(key).font),
    );
    this.wanted = new Map([...presets.map((key): [string, string] => [key, PRESET]), ...kept, ...sounds]);
    for (const key of this.loaded.keys()) if (!this.wanted.has(key)) this.unload(key);
    this.loadMissing();
  }

  needPreset(key: string): void {
    this.wanted.set(key, PRESET);
    this.loadMissing();
  }

  acknowledge(key: string, error?: string): void {
    this.waitingForPlayer.get(key)?.(error);
    this.waitingForPlayer.delete(key);
  }

  /** Also called now and then, which retries whatever has failed. */
  loadMissing(): void {
    const presets = [...this.loading].filter((key) => this.wanted.get(key) === PRESET).length;
    const busy = { presets, sounds: this.loading.size - presets };
    for (const [key, version] of this.wanted) {
      const kind = version === PRESET ? 'presets' : 'sounds';
      if (busy[kind] >= AT_ONCE || this.loaded.get(key) === version || this.loading.has(key)) continue;
      if (performance.now() < (this.failures.get(key)?.retryAt ?? 0)) continue;
      busy[kind]++;
      void this.load(key, version);
    }
  }

  private async load(key: string, version: string): Promise<void> {
    this.loading.add(key);
    try {
      await this.transfer(key);
      this.loaded.set(key, version);
      this.failures.delete(key);
      if (!this.wanted.has(key)) this.unload(key);
    } catch (error) {
      if (!this.loaded.has(key)) this.unload(key);
      const message = error instanceof Error ? error.message : String(error);
      this.failures.set(key, { message, retryAt: performance.now() + RETRY_MS });
    }
    this.loading.delete(key);
    this.loadMissing();
  }

  private async transfer(key: string): Promise<void> {
    const response = await this.download(key);
    if (!response.ok || !response.body) throw new Error((await response.json()).error);
    const read = exactReader(response.body);
    const headerLength = new DataView((await read(HEADER_LENGTH_BYTES)).buffer).getUint32(0);
    const header: AssetHeader = JSON.parse(new TextDecoder().decode(await read(headerLength)));
    await this.tellPlayer({ type: 'begin', key, ...header });
    for (let offset = 0; offset < header.bytes; offset += PIECE_BYTES) {
      const data = await read(Math.min(PIECE_BYTES, header.bytes - offset));
      await this.tellPlayer({ type: 'piece', key, offset, data }, [data.buffer]);
    }
    await this.tellPlayer({ type: 'end', key });
  }

  private tellPlayer(message: ToPlayer & { key: string }, transfer: Transferable[] = []): Promise<void> {
    return new Promise((resolve, reject) => {
      this.waitingForPlayer.set(message.key, (error) => (error ? reject(new Error(error)) : resolve()));
      this.port.postMessage(message, transfer);
    });
  }

  private unload(key: string): void {
    this.loaded.delete(key);
    this.port.postMessage({ type: 'unload', key } satisfies ToPlayer);
  }
}
