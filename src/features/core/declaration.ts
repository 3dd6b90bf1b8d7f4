import type { Range } from '../../base/units.ts';

export interface FeatureInfo {
  unit: string;
  /** What ordinary dancing covers, and so a mapping's default input range. Values may lie outside it. */
  range: Range;
  /** An `event` has a value only in the frame in which it happens. A `name` is text. */
  kind: 'number' | 'event' | 'name';
  description: string;
}

export interface FeatureDeclaration extends FeatureInfo {
  /** For a sensor's feature: its value while the sensor is offline, given its last value. By default it is absent. */
  whenOffline?: (last: number) => number;
}

export const quantity = (unit: string, range: Range, description: string): FeatureDeclaration => ({
  unit,
  range,
  kind: 'number',
  description,
});

/** A number from 0 to 1. */
export const fraction = (description: string): FeatureDeclaration => quantity('', [0, 1], description);

/** Text, such as a dancer's name. A table holds its number in `Layout.labels`. */
export const label = (description: string): FeatureDeclaration => ({ ...fraction(description), kind: 'name' });

export const event = (description: string): FeatureDeclaration => ({ ...fraction(description), kind: 'event' });

export const zeroWhenOffline = (feature: FeatureDeclaration): FeatureDeclaration => ({
  ...feature,
  whenOffline: () => 0,
});

/** The kinds of thing that have features, each with the start of its features' paths. */
export const PREFIXES = {
  sensor: '/sensor/{sensor}',
  dancer: '/dancer/{dancer}',
  dancerLimb: '/dancer/{dancer}/{limb}',
  pair: '/pair/{a}/{b}',
  ensemble: '/ensemble',
  ensembleLimb: '/ensemble/{limb}',
  /** Features that belong to no dancer. Their names are whole paths without the first slash, such as `music/tempo`. */
  global: '',
};

export type Owner = keyof typeof PREFIXES;

export type Declarations = { readonly [O in Owner]?: Readonly<Record<string, FeatureDeclaration>> };

/** A module's features. `table[dancer.slot + FEATURES.dancer.spin]` is one dancer's value of `spin`. */
export type FeatureSet<D extends Declarations = Declarations> = {
  readonly [O in keyof D]: { readonly [Name in keyof D[O]]: number };
} & { readonly declarations: D };

const UNASSIGNED = new Proxy(
  {},
  {
    get() {
      throw new Error(
        "A feature's offset was read before the catalogue had assigned it. Read offsets inside a module's hooks, " +
          'not at the top of a file, and list the module in src/features/index.ts.',
      );
    },
  },
);

/** Declares features by their owner and name. The catalogue assigns their offsets once it has all the modules. */
export function defineFeatures<D extends Declarations>(declarations: D): FeatureSet<D> {
  const offsets = Object.fromEntries(Object.keys(declarations).map((owner) => [owner, UNASSIGNED]));
  return { ...offsets, declarations } as FeatureSet<D>;
}
