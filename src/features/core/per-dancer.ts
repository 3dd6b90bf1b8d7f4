import type { DancerPlace } from './places.ts';

/** A module's state for each dancer. It is kept across changes of the cast, by the dancer's label. */
export class PerDancer<State> {
  private readonly states: State[] = [];
  private readonly names: string[] = [];

  constructor(private readonly create: () => State) {}

  of({ label, name }: DancerPlace): State {
    if (this.names[label] !== name) this.states[label] = this.create();
    this.names[label] = name;
    return this.states[label];
  }

  /** Frees the states of all other dancers. Call it where a state is large. */
  keepOnly(dancers: readonly DancerPlace[]): void {
    const labels = new Set(dancers.map(({ label }) => label));
    for (let label = 0; label < this.names.length; label++) {
      if (labels.has(label)) continue;
      delete this.states[label];
      delete this.names[label];
    }
  }
}
