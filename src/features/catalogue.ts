import { Catalogue, type Template } from './core/catalogue.ts';
import { MODULES } from './index.ts';
import { RELEASED_ORDER } from './released.ts';

export type { Template } from './core/catalogue.ts';
export type { FeatureInfo } from './core/declaration.ts';

export const catalogue = new Catalogue(MODULES, RELEASED_ORDER);

/** Every feature that can exist, whoever dances. */
export const CATALOGUE: readonly Template[] = catalogue.templates;
