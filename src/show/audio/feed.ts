import { type AudioCommand, BUILT_IN_FONT, presetKey } from '../../audio/commands.ts';
import type { AssetList } from '../../audio/messages.ts';
import { isHeard } from '../../audio/monitor.ts';
import { patchesIn } from '../../mapping/audio/programs.ts';
import { CONTROL_CHANGE } from '../../mapping/outputs/midi-controls.ts';
import type { Show } from '../show.ts';
import type { AudioLibrary } from './library.ts';
import type { AudioPage } from './pages.ts';

/** How often the page is told the show's time. It also takes a long silence to mean that Tutti has stopped. */
const CLOCK_MS = 50;
const [SUSTAIN, ALL_NOTES_OFF] = [64, 123];

/** Everything that the playing page is sent: first the state of the show, and then each change. */
export class AudioFeed {
  /** Commands that are sent together as soon as the present frame or sample has been dealt with. */
  private batch: string[] = [];
  private heard = new Set<string>();
  private sentAssets = '';
  private readonly timer = setInterval(() => this.sendClock(), CLOCK_MS).unref();

  constructor(
    private readonly page: AudioPage,
    private readonly show: Show,
    private readonly library: AudioLibrary,
    volume: number,
    monitor: Record<string, boolean>,
  ) {
    this.send({ type: 'reset' });
    this.send({ type: 'volume', value: volume });
    this.sendClock();
    this.update(monitor);
    for (const command of show.engine.mapper.audio.state()) this.send(command);
  }

  close(): void {
    clearInterval(this.timer);
    this.batch = [];
  }

  send(command: AudioCommand): void {
    if (this.batch.push(JSON.stringify(command)) === 1) queueMicrotask(this.flush);
  }

  sendMidi(output: string, bytes: number[]): void {
    if (this.heard.has(output)) this.send({ type: 'midi', output, bytes });
  }

  /** Called when the config, the files or the choice of MIDI outputs have changed. */
  update(monitor: Record<string, boolean>): void {
    const { outputs } = this.show.config;
    const before = this.heard;
    this.heard = new Set(Object.keys(outputs).filter((name) => isHeard(name, outputs, monitor)));
    this.sendAssets();
    for (const output of before) if (!this.heard.has(output)) this.endNotesOf(output);
    for (const output of this.heard) {
      const config = outputs[output];
      this.send({
        type: 'output',
        output,
        volume: config.type === 'audio' ? config.volume : 1,
        font: this.fontOf(output),
      });
      if (before.has(output)) continue;
      for (const bytes of this.show.outputs.byName.get(output)?.state?.() ?? []) this.sendMidi(output, bytes);
    }
  }

  private readonly flush = (): void => {
    if (this.batch.length > 0) this.page.send(`[${this.batch.join()}]`);
    this.batch.length = 0;
  };

  private sendClock(): void {
    const { show } = this;
    const time = show.engine.clock.elapsedAt(show.now());
    if (Number.isNaN(time)) this.page.send('[]');
    else this.send({ type: 'clock', time, speed: show.speed });
  }

  private sendAssets(): void {
    const patches = patchesIn(this.show.config).filter(({ output }) => this.heard.has(output));
    const list: AssetList = {
      type: 'assets',
      sounds: [...this.library.sounds].map(([key, { version }]) => [key, version]),
      presets: [...new Set(patches.map(({ output, bank, program }) => presetKey(this.fontOf(output), bank, program)))],
      fonts: [BUILT_IN_FONT, ...[...this.library.fonts.values()].map(({ id }) => id)],
    };
    const text = JSON.stringify(list);
    if (text !== this.sentAssets) this.page.send(text);
    this.sentAssets = text;
  }

  private endNotesOf(output: string): void {
    for (let channel = 0; channel < 16; channel++)
      for (const controller of [SUSTAIN, ALL_NOTES_OFF])
        this.send({ type: 'midi', output, bytes: [CONTROL_CHANGE + channel, controller, 0] });
  }

  private fontOf(name: string): string {
    const output = this.show.config.outputs[name];
    return (output.type === 'audio' && this.library.fonts.get(output.soundfont ?? '')?.id) || BUILT_IN_FONT;
  }
}
