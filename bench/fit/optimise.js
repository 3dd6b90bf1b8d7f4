const ROUNDS = 14;
const NUDGE = 0.01;

const total = (losses) => losses.reduce((sum, loss) => sum + loss, 0);

/** Solves a positive definite system by elimination. */
export function solve(matrix, vector) {
  const rows = matrix.map((row, i) => [...row, vector[i]]);
  rows.forEach((pivot, i) => {
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[i] / pivot[i];
      for (let j = 0; j < row.length; j++) row[j] -= factor * pivot[j];
    }
  });
  return rows.map((row, i) => row.at(-1) / row[i]);
}

/**
 * Sets positive constants, in place, to where the cases' summed loss is least. It works on their logarithms, and takes
 * the curvature from the cases' gradients (Berndt, Hall, Hall and Hausman, 1974).
 */
export function optimise(constants, cases, lossOf) {
  const names = Object.keys(constants);
  const lossesAt = (logs) => {
    for (const [i, name] of names.entries()) constants[name] = Math.exp(logs[i]);
    return cases.map(lossOf);
  };
  let logs = names.map((name) => Math.log(constants[name]));
  let losses = lossesAt(logs);
  let stride = 4;
  for (let round = 0; round < ROUNDS; round++) {
    const slopes = names.map((_, i) =>
      lossesAt(logs.with(i, logs[i] + NUDGE)).map((loss, n) => (loss - losses[n]) / NUDGE),
    );
    const curvature = slopes.map((a) => slopes.map((b) => total(a.map((slope, n) => slope * b[n]))));
    const ridge = (1e-4 * total(curvature.map((row, i) => row[i]))) / names.length;
    const way = solve(
      curvature.map((row, i) => row.with(i, row[i] + ridge)),
      slopes.map(total),
    );
    const tried = [0.1, 0.33, 1, 3].map((times) => {
      const moved = logs.map((log, i) => log - Math.max(-1, Math.min(1, times * stride * way[i])));
      return { stride: times * stride, logs: moved, losses: lossesAt(moved) };
    });
    const best = tried.reduce((a, b) => (total(b.losses) < total(a.losses) ? b : a));
    const gain = 1 - total(best.losses) / total(losses);
    if (gain > 0) ({ logs, losses, stride } = best);
    if (!(gain > 2e-4)) break;
  }
  for (const [i, name] of names.entries()) constants[name] = Number(Math.exp(logs[i]).toPrecision(3));
  return total(cases.map(lossOf));
}

/** The loss of having given this chance to what was so. The floor keeps a wrong label from counting without limit. */
export const surprise = (chance) => -Math.log(chance + 0.01);

/** Runs the engine, and returns what `note` makes of each call of a method, given its object and its arguments. */
export function recordCalls(type, method, note, run) {
  const [original, notes] = [type.prototype[method], []];
  type.prototype[method] = function (...args) {
    original.apply(this, args);
    notes.push(note(this, ...args));
  };
  run();
  type.prototype[method] = original;
  return notes;
}
