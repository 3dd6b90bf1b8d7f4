import { Route } from './route.ts';

/** Switches to a scene when its trigger fires. */
export class SceneRoute extends Route {
  protected override fire(): boolean {
    this.context.requestedScene = this.config.to.scene;
    return true;
  }
}
