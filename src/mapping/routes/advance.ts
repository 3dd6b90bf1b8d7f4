import type { MappingConfig } from '../schema.ts';
import { Route, type RouteScope } from './route.ts';

/** Moves to the next chord when the trigger of a harmony's `advance` fires. */
export class AdvanceRoute extends Route {
  /** @param scene The scene whose harmony it belongs to, or undefined for the show's. */
  constructor(
    config: MappingConfig,
    scope: RouteScope,
    private readonly scene: string | undefined,
  ) {
    super(config, scope);
  }

  /** A scene begins on its first chord, even if the gate is open already. */
  override start(): void {
    this.ignoreOpenGate();
  }

  protected override fire(): boolean {
    this.context.harmony.advance(this.scene);
    return true;
  }
}
