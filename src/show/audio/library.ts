import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { SoundInfo } from '../../audio/assets.ts';
import { BUILT_IN_FONT, DRUM_BANK, parsePresetKey } from '../../audio/commands.ts';
import { type Log, UserError } from '../../base/problem.ts';
import { scratchFolder } from '../../base/scratch.ts';
import type { Seconds } from '../../base/units.ts';
import { sharedWorker, WorkerRpc } from '../../base/worker-rpc.ts';
import { revisionOf } from '../../config/file.ts';
import type { ValidatedConfig } from '../../config/validate.ts';
import { type AudioFileUse, audioFilesIn } from '../../mapping/audio/files.ts';
import { decodedBytesOf, type FileJob, prepareFiles, versionOf } from './files.ts';
import { checkFont, decodeFile, decodePreset, type FontFile, formatProblems, JOBS } from './jobs.ts';

/** The files are looked at this often, so that one which is exported again, or copied in late, is heard. */
const POLL_MS = 2000;
const MAX_PROBLEMS = 20;

interface ReadySound {
  file: string;
  /** Changes with the file, and names its decoded copy. */
  version: string;
}

const cacheFileOf = (id: string): string => join(scratchFolder(), `audio-${id}`);

/** Keeps a running show's audio files decoded in the temporary folder, and decodes SoundFont presets on request. */
export class AudioLibrary {
  /** By `soundKey`. */
  readonly sounds = new Map<string, ReadySound>();
  /** These two are by the name of the file as it is written. */
  readonly fonts = new Map<string, FontFile>();
  readonly durations = new Map<string, Seconds>();
  /** The files that cannot be played, each with its line in the config. */
  problems: string[] = [];
  /** Called when a file has become ready, has changed or has gone. */
  onChange: () => void = () => {};
  /** Presets have a thread of their own, so that a first note never waits for a long track. */
  private readonly presetWorker = new WorkerRpc();
  private readonly soundWorker = new WorkerRpc(true);
  /** By version. A failure is kept too, so that a damaged file is not decoded again at every poll. */
  private readonly prepared = new Map<string, Promise<SoundInfo | undefined>>();
  private readonly presets = new Map<string, Promise<string>>();
  private current: { loaded: ValidatedConfig; uses: AudioFileUse[] } | undefined;
  private scanning: Promise<void> | undefined;
  private timer: NodeJS.Timeout | undefined;
  private decoding = 0;
  private reported = '[]';

  /** @param scene Gives the scene that plays, whose files are decoded first. */
  constructor(
    private readonly folder: string,
    private readonly scene: () => string | undefined,
    private readonly log: Log,
  ) {}

  get isLoading(): boolean {
    return this.decoding > 0;
  }

  /** Takes a new config. Resolves when all its files are ready or reported. */
  follow(loaded: ValidatedConfig): Promise<void> {
    this.current = { loaded, uses: audioFilesIn(loaded.config) };
    return this.refresh();
  }

  async close(): Promise<void> {
    this.current = undefined;
    clearTimeout(this.timer);
    await Promise.all([this.presetWorker.close(), this.soundWorker.close()]);
  }

  /** Decodes a file that is not part of the show yet. Throws a `UserError` that says what is wrong, without naming it. */
  async inspect(path: string, isFont: boolean): Promise<SoundInfo | undefined> {
    if (!isFont) return this.soundWorker.run(JOBS, decodeFile, [path, false]);
    await this.presetWorker.run(JOBS, checkFont, [{ id: path, path }]);
    return undefined;
  }

  /** The path of a decoded sound or preset, in the form of `assetToBytes`. Only what the show uses can be asked for. */
  async pathOf(key: string): Promise<string> {
    const sound = this.sounds.get(key);
    if (sound) return cacheFileOf(sound.version);
    const { font: id, ...patch } = parsePresetKey(key);
    const font = [...this.fonts.values()].find((each) => each.id === id);
    const isPatch = /^[\w-]+(\/(0|[1-9]\d*)){2}$/.test(key) && patch.bank <= DRUM_BANK && patch.program < 128;
    if (!isPatch || (!font && id !== BUILT_IN_FONT)) throw new UserError('The show uses no such sound.');
    const file = cacheFileOf(revisionOf(key));
    const ready =
      this.presets.get(key) ?? this.presetWorker.run(JOBS, decodePreset, [font, patch, file]).then(() => file);
    this.presets.set(key, ready);
    ready.catch(() => this.presets.delete(key));
    return ready;
  }

  private refresh(): Promise<void> {
    clearTimeout(this.timer);
    this.scanning ??= this.scanUntilCurrent().finally(() => {
      this.scanning = undefined;
      if (this.current?.uses.length) this.timer = setTimeout(() => void this.refresh(), POLL_MS).unref();
    });
    return this.scanning;
  }

  private async scanUntilCurrent(): Promise<void> {
    for (let scanned: unknown; this.current && scanned !== this.current; ) {
      const { loaded, uses } = this.current;
      scanned = this.current;
      await this.scan(loaded, uses);
    }
  }

  private async scan({ text, file }: ValidatedConfig, uses: AudioFileUse[]): Promise<void> {
    const scene = this.scene();
    const urgency = (use: AudioFileUse): number => Number(use.scene === undefined || use.scene === scene);
    const inUse = new Set<string>();
    const accepted = new Set<string>();
    const ordered = uses.toSorted((a, b) => urgency(b) - urgency(a));
    const problems = await prepareFiles(ordered, this.folder, async (job) => {
      const version = revisionOf(`${job.key} ${await versionOf(job.path)}`);
      inUse.add(version);
      const info = await this.prepare(job, version);
      const accept = (): void => {
        accepted.add(version);
        this.add(job, version, info);
      };
      return { bytes: info ? decodedBytesOf(info) : 0, accept };
    });
    if (!this.current) return;
    this.removeAllBut(accepted, inUse);
    const report = JSON.stringify(problems.length > 0 ? [problems, text] : []);
    if (report === this.reported) return;
    this.reported = report;
    const shown = problems.slice(0, MAX_PROBLEMS);
    const lines = await sharedWorker
      .run(JOBS, formatProblems, [shown, text, file])
      .catch(() => shown.map((each) => each.message));
    if (problems.length > shown.length)
      lines.push(`${problems.length - shown.length} more audio files cannot be played.`);
    for (const line of lines) if (!this.problems.includes(line)) this.log.warn(line);
    this.problems = lines;
  }

  private prepare({ path, kind }: FileJob, version: string): Promise<SoundInfo | undefined> {
    const known = this.prepared.get(version);
    if (known || !this.current) return known ?? Promise.reject(new UserError('was not read, as Tutti is stopping.'));
    this.decoding++;
    const job =
      kind === 'soundfont'
        ? this.presetWorker.run(JOBS, checkFont, [{ id: version, path }]).then(() => undefined)
        : this.soundWorker.run(JOBS, decodeFile, [path, kind === 'loop', cacheFileOf(version)]);
    const result = job.finally(() => this.decoding--);
    this.prepared.set(version, result);
    return result;
  }

  private add({ key, file, path }: FileJob, version: string, info: SoundInfo | undefined): void {
    if ((info ? this.sounds.get(key)?.version : this.fonts.get(file)?.id) === version) return;
    if (info) {
      this.sounds.set(key, { file, version });
      this.durations.set(file, info.frames / info.sampleRate);
    } else this.fonts.set(file, { id: version, path });
    this.onChange();
  }

  private removeAllBut(accepted: Set<string>, inUse: Set<string>): void {
    const count = this.sounds.size + this.fonts.size;
    for (const [key, { version }] of this.sounds) if (!accepted.has(version)) this.sounds.delete(key);
    for (const [file, { id }] of this.fonts) if (!accepted.has(id)) this.fonts.delete(file);
    const files = new Set([...this.sounds.values()].map(({ file }) => file));
    for (const file of this.durations.keys()) if (!files.has(file)) this.durations.delete(file);
    for (const version of this.prepared.keys()) {
      if (inUse.has(version)) continue;
      this.prepared.delete(version);
      rm(cacheFileOf(version), { force: true }).catch(() => {});
    }
    if (this.sounds.size + this.fonts.size < count) this.onChange();
  }
}
