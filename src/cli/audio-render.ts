import { closeSync, openSync, renameSync, rmSync, statSync, writeSync } from 'node:fs';
import { type AudioCommand, BLOCK, BUILT_IN_FONT, parsePresetKey, SAMPLE_RATE } from '../audio/commands.ts';
import { OfflineMixer } from '../audio/offline.ts';
import type { SoundFont } from '../audio/prepare/soundfont.ts';
import { MAX_WAV_FRAMES, WAV_FRAME_BYTES, WAV_HEADER_BYTES, wavHeader, writeFrames } from '../audio/wav.ts';
import { formatDuration } from '../base/format.ts';
import { UserError, writeError } from '../base/problem.ts';
import type { Seconds } from '../base/units.ts';
import type { Config } from '../config/schema.ts';
import type { Mapper } from '../mapping/mapper.ts';
import type { Output } from '../mapping/outputs/output.ts';
import { presetFrom, readBuiltInFont } from '../show/audio/files.ts';
import type { AudioFiles } from './audio-files.ts';
import { log } from './terminal.ts';

/** After the take, the file goes on until the sound has died away, and for this long at most. */
const MAX_TAIL: Seconds = 8;
/** The exit status of a program that Ctrl-C has stopped. */
const INTERRUPTED = 130;
const TAIL_STEP: Seconds = 0.25;
const BUFFER_BYTES = 2048 * BLOCK * WAV_FRAME_BYTES;

/** Mixes what a show's audio and MIDI outputs play into a WAV file, as the take is analysed. */
export class AudioRender {
  private readonly offline: OfflineMixer;
  private readonly buffer = new DataView(new ArrayBuffer(BUFFER_BYTES));
  private readonly handle: number;
  /** Where it writes until it has finished, so that a render which fails leaves an earlier one as it was. */
  private readonly partFile: string | undefined;
  /** The user's SoundFonts, by the ids that the mixer knows them by. */
  private readonly fonts = new Map<string, SoundFont>();
  private buffered = 0;
  private written = WAV_HEADER_BYTES;
  private lastSoundFrame = -1;

  private constructor(
    private readonly path: string,
    config: Config,
    files: AudioFiles,
    builtIn: SoundFont,
  ) {
    const isPlainFile = this.attempt(() => statSync(path, { throwIfNoEntry: false }))?.isFile() ?? true;
    const partFile = isPlainFile ? `${path}.${process.pid}.part` : undefined;
    this.partFile = partFile;
    this.handle = this.attempt(() => openSync(partFile ?? path, 'w'));
    if (partFile) {
      process.on('exit', () => rmSync(partFile, { force: true }));
      process.once('SIGINT', () => process.exit(INTERRUPTED));
    }
    this.offline = new OfflineMixer(this.collect, (key) => {
      const preset = parsePresetKey(key);
      this.offline.mixer.load(key, presetFrom(this.fonts.get(preset.font), builtIn, preset));
    });
    for (const [key, sound] of files.sounds) this.offline.mixer.load(key, sound);
    for (const [name, output] of Object.entries(config.outputs)) {
      if (output.type !== 'audio') continue;
      const own = files.fonts.get(output.soundfont ?? '');
      const font = own ? String(this.fonts.size) : BUILT_IN_FONT;
      if (own) this.fonts.set(font, own);
      this.offline.mixer.apply({ type: 'output', output: name, volume: output.volume, font });
    }
  }

  static async open(path: string, config: Config, files: AudioFiles): Promise<AudioRender> {
    return new AudioRender(path, config, files, await readBuiltInFont());
  }

  /** Call it before the outputs are opened, so that it hears their programs. */
  listenTo(mapper: Mapper, outputs: ReadonlyMap<string, Output>): void {
    const apply = (command: AudioCommand): void => this.offline.apply(command, mapper.time);
    mapper.audio.onCommand = apply;
    for (const [name, output] of outputs) output.watchMidi?.((bytes) => apply({ type: 'midi', output: name, bytes }));
  }

  tick(time: Seconds): void {
    this.offline.renderTo(time);
  }

  /** Lets the sound ring out, and completes the file. */
  finish(): void {
    const { offline, path, partFile } = this;
    const end = offline.frames / SAMPLE_RATE;
    offline.mixer.stopStreams();
    for (let tail = TAIL_STEP; tail <= MAX_TAIL; tail += TAIL_STEP) {
      if (tail === MAX_TAIL - 2 * TAIL_STEP) offline.mixer.apply({ type: 'hold', on: true });
      offline.renderTo(end + tail);
      if (offline.frames - this.lastSoundFrame > TAIL_STEP * SAMPLE_RATE) break;
    }
    this.flush();
    this.writeAt(0, wavHeader(offline.frames));
    closeSync(this.handle);
    if (partFile) this.attempt(() => renameSync(partFile, path));
    if (this.lastSoundFrame >= 0)
      log.info(`Wrote ${formatDuration(offline.frames / SAMPLE_RATE)} of audio to ${path}.`);
    else
      log.warn(`${path} is silent. Compare the mappings' thresholds with what \`tutti analyze\` prints for this take.`);
  }

  private readonly collect = (left: Float32Array, right: Float32Array, frames: number): void => {
    if (this.offline.frames + frames > MAX_WAV_FRAMES)
      throw new UserError(
        '--audio: the take is longer than the six hours that a WAV file can hold. Render a part of it.',
      );
    if (this.buffered + frames * WAV_FRAME_BYTES > BUFFER_BYTES) this.flush();
    if (writeFrames(this.buffer, this.buffered, left, right, frames))
      this.lastSoundFrame = this.offline.frames + frames;
    this.buffered += frames * WAV_FRAME_BYTES;
  };

  private flush(): void {
    this.writeAt(this.written, new Uint8Array(this.buffer.buffer, 0, this.buffered));
    this.written += this.buffered;
    this.buffered = 0;
  }

  private writeAt(position: number, bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length; )
      done += this.attempt(() => writeSync(this.handle, bytes, done, bytes.length - done, position + done));
  }

  private attempt<Result>(write: () => Result): Result {
    try {
      return write();
    } catch (error) {
      throw writeError(this.path, error);
    }
  }
}
