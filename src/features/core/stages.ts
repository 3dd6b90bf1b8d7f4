import type { WorkLimits } from './work-limits.ts';

/** The costly parts of the work, which an analysis of a few features can leave out. */
export interface Stages {
  lag?: boolean;
  pulse?: boolean;
  limits?: WorkLimits;
}

export const EVERY_STAGE: Stages = { lag: true, pulse: true };

const FROM_LAG = /^\/(pair\/|ensemble\/axis$)|\/(lag|sync|groups?|leader|reference|distance)$/;
const FROM_PULSE = /\/(tempo|pulse|phase|beat)$/;

export const stagesFor = (paths: readonly string[]): Stages => ({
  lag: paths.some((path) => FROM_LAG.test(path)),
  pulse: paths.some((path) => FROM_PULSE.test(path)),
});
