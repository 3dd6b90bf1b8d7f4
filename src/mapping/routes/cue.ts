import type { CueCommand } from '../scenes/cue-router.ts';
import type { TargetConfig } from '../schema.ts';
import { Route } from './route.ts';

function commandOf({ scene = '', command }: TargetConfig): CueCommand {
  if (command === undefined) return { type: 'scene', name: scene };
  if (command === 'go' || command === 'back') return { type: command };
  return { type: 'hold', on: command === 'toggleHold' ? 'toggle' : command === 'hold' };
}

/** Switches to a scene, or gives a command such as GO, when its trigger fires. */
export class CueRoute extends Route {
  /** A pedal that is still down from the GO that began this scene must not give another. */
  override start(): void {
    if (this.config.to.command) this.ignoreOpenGate();
  }

  protected override fire(): boolean {
    const paths = this.signal.features.map(({ path }) => path);
    this.context.requestedCues.push({ command: commandOf(this.config.to), paths });
    return true;
  }
}
