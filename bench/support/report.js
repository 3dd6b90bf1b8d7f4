/** Whether a part of a benchmark should run. The command line may name parts; with no names, all of them run. */
export const wanted = (part) => process.argv.length <= 2 || process.argv.includes(part);

export const meanOf = (scores) =>
  Object.fromEntries(
    Object.keys(scores[0]).map((key) => [key, scores.reduce((sum, score) => sum + score[key], 0) / scores.length]),
  );

export function report(title, figures) {
  const shown = Object.entries(figures).map(
    ([name, value = Number.NaN]) => `${name} ${Number(value.toFixed(Math.abs(value) < 10 ? 3 : 1))}`,
  );
  console.log(`${title.padEnd(44)}${shown.join('  ')}`);
}
