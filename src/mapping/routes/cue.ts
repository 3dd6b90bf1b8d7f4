import type { CueCommand } from '../scenes/cue-router.ts';
import type { TargetConfig } from '../schema.ts';
import { Route, type StartCause } from './route.ts';

function commandOf({ scene = '', command }: TargetConfig): CueCommand {
  if (command === undefined) return { type: 'scene', name: scene };
  if (command === 'go' || command === 'back') return { type: command };
  return { type: 'hold', on: command === 'toggleHold' ? 'toggle' : command === 'hold' };
}

/** Switches to a scene, or gives a command such as GO, when its trigger fires. */
export class CueRoute extends Route {
  /**
   * A pedal that is still down from the GO that began this scene must not give another. Nor may the release of a hold
   * take the show out of the scene that the operator has chosen.
   */
  override start(cause: StartCause): void {
    if (this.config.to.command || cause === 'hold') this.ignoreOpenGate();
  }

  protected override fire(): boolean {
    const paths = this.signal.features.map(({ path }) => path);
    this.context.requestedCues.push({ command: commandOf(this.config.to), paths });
    return true;
  }
}
