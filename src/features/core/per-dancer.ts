import type { DancerPlace } from './layout.ts';

/** State for each dancer that outlives changes of the cast. It is kept by label, as a dancer's index can change. */
export class PerDancer<State> {
  private readonly states: State[] = [];
  private readonly names: string[] = [];

  constructor(private readonly create: () => State) {}

  of({ label, name }: DancerPlace): State {
    if (this.names[label] !== name) this.states[label] = this.create();
    this.names[label] = name;
    return this.states[label];
  }

  /** Lets go of those who have left, where a state is large. */
  keepOnly(dancers: readonly DancerPlace[]): void {
    const labels = new Set(dancers.map(({ label }) => label));
    for (let label = 0; label < this.names.length; label++) {
      if (labels.has(label)) continue;
      delete this.states[label];
      delete this.names[label];
    }
  }
}
