import type { Seconds } from '../base/units.ts';
import { readCue } from '../ingest/cue-rows.ts';
import type { Sample } from '../ingest/sample.ts';

const MAX_SPANS = 2000;

export type Span = [from: Seconds, to: Seconds];

/** Collects when each scene of a take played, and when the show was held. A span that has not ended ends at Infinity. */
export class CueSpans {
  /** By the scenes' names, in the order in which they first played. */
  readonly scenes = new Map<string, Span[]>();
  readonly holds: Span[] = [];
  private scene: string | undefined;
  private isHeld = false;
  private count = 0;

  add(sample: Sample): void {
    const cue = readCue(sample);
    if (!cue || 'trackTime' in cue || this.count >= MAX_SPANS) return;
    if ('scene' in cue) this.enter(cue.scene, sample.time);
    else if (cue.isHeld !== this.isHeld) {
      this.isHeld = cue.isHeld;
      if (cue.isHeld) this.open(this.holds, sample.time);
      else this.close(this.holds, sample.time);
    }
  }

  private enter(scene: string, time: Seconds): void {
    if (scene === this.scene) return;
    if (this.scene !== undefined) this.close(this.scenes.get(this.scene) ?? [], time);
    const spans = this.scenes.get(scene) ?? [];
    this.scenes.set(scene, spans);
    this.open(spans, time);
    this.scene = scene;
  }

  private open(spans: Span[], time: Seconds): void {
    spans.push([time, Infinity]);
    this.count++;
  }

  private close(spans: Span[], time: Seconds): void {
    spans[spans.length - 1][1] = time;
  }
}
