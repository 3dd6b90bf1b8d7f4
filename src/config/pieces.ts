/** The complete pieces that a new show can start from. Each is the file `config/<name>.json`. The dashboard lists them. */
export const PIECES = [
  { name: 'dawn', title: 'Dawn', about: 'Calm and bright: celesta, piano, harp and strings.' },
  { name: 'street', title: 'Street', about: 'Driving: drums, bass, electric piano and saxophone.' },
  { name: 'night', title: 'Night', about: 'Dark and slow: low strings, timpani, choir and a bell.' },
  { name: 'two-phones', title: 'Duet', about: 'Warm, for two: a tune for each, and a chord when they move as one.' },
] as const;
