/** The keys of a mapping that only apply if it has a trigger. The config check and the dashboard both use them. */
export const TRIGGER_KEYS = [
  'above',
  'below',
  'is',
  'hysteresis',
  'on',
  'minIntervalMs',
  'probability',
  'budget',
  'turns',
] as const;
