// The baseline for `tutti analyze`: it only splits a sample table and parses its numbers.
import { createReadStream } from 'node:fs';

let [rest, sum] = ['', 0];
for await (const chunk of createReadStream(process.argv[2], 'utf8')) {
  const lines = (rest + chunk).split('\n');
  rest = lines.pop();
  for (const line of lines) {
    const cells = line.split(',');
    for (let i = 0; i < cells.length; i++) if (i !== 1) sum += Number(cells[i]) || 0;
  }
}
console.log(sum);
