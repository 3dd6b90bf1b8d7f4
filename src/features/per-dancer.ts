import type { DancerPlace } from './layout.ts';

/** State for each dancer that outlives changes of the cast. It is kept by label, as a dancer's index can change. */
export class PerDancer<State> {
  private readonly states: State[] = [];

  constructor(private readonly create: () => State) {}

  of({ label }: DancerPlace): State {
    this.states[label] ??= this.create();
    return this.states[label];
  }
}
