// The part of the status that describes taught styles. It imports nothing, so that a browser app can share it.

export interface ExampleReport {
  /** The dancers who were learnt from, and their total time. The list is empty if the example could not be used. */
  dancers: string[];
  seconds: number;
  problem?: string;
}

export interface StyleReport {
  name: string;
  /** Its name as it is spelt in feature paths. */
  segment: string;
  /** Problems with the style as a whole, such as being too similar to another. */
  problems: string[];
  /** In the order of the config. */
  examples: ExampleReport[];
}
