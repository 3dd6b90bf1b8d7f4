import type { Heeds } from './cast.ts';

/** The costly parts of the work, which an analysis of a few features can leave out. */
export interface Stages {
  lag: boolean;
  pulse: boolean;
  heeds?: Heeds;
  /** Whether a sensor is an audience's, and so may wait to join a large cast. */
  mayWait?(sensor: string): boolean;
}

export const EVERY_STAGE: Stages = { lag: true, pulse: true };

const FROM_LAG = /^\/(pair\/|ensemble\/axis$)|\/(lag|sync|groups?|leader|reference|distance)$/;
const FROM_PULSE = /\/(tempo|pulse|phase|beat)$/;

export const stagesFor = (paths: readonly string[]): Stages => ({
  lag: paths.some((path) => FROM_LAG.test(path)),
  pulse: paths.some((path) => FROM_PULSE.test(path)),
});
