// What released programs and configs depend on, and a list of modules cannot say.
import type { FeatureOrder } from './core/catalogue.ts';

const names = (text: string): string[] => text.split(/\s+/);

/**
 * The order in which a wildcard matches these features. Programs that read an OSC list or a table by position depend on
 * it, so it never changes. Do not add to it: other features follow these, in the order of their modules.
 */
export const RELEASED_ORDER: FeatureOrder = {
  sensor: names(`ax ay az gx gy gz accel gyro variance activity
    profile/ax profile/ay profile/az profile/gx profile/gy profile/gz axis level jerk pitch roll hit online`),
  dancer: names('activity deviation lag level distance solo still sync group tempo ahead hit style turn air'),
  ensemble: names(`activity upperLower limb limbActivity axis level jerk still sync leader reference groups
    tempo pulse phase beat style`),
};

/**
 * A config that names a sensor's column like one of these features, or nearly so, is taken to be mistaken. Do not add
 * to it: a new feature must not make a working config invalid.
 */
export const RESERVED_NAMES =
  names(`ax ay az gx gy gz accel gyro variance activity axis level jerk pitch roll hit online
  deviation lag distance solo still sync group tempo ahead phase position beat similarity confidence upperLower limb
  limbActivity leader reference groups pulse mx my mz battery temperature pressure vx vy vz cap1 cap2 cap3 cap4 program`);
