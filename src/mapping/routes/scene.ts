import { Route } from './route.ts';

export class SceneRoute extends Route {
  protected override fire(): boolean {
    this.stage.cue = this.config.to.scene;
    return true;
  }
}
