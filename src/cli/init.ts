import { readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { codeOf, UserError, writeError } from '../base/problem.ts';
import { type EXAMPLES, examplePath } from '../config/examples.ts';
import { jsonSchemaText } from '../config/json-schema.ts';
import { print } from './terminal.ts';

const SCHEMA = 'tutti.schema.json';

export async function init(file: string, { from }: { from: (typeof EXAMPLES)[number] }): Promise<void> {
  const text = (await readFile(examplePath(from), 'utf8')).replace('./schema.json', `./${SCHEMA}`);
  try {
    await writeFile(file, text, { flag: 'wx' });
    await writeFile(join(dirname(file), SCHEMA), jsonSchemaText());
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw writeError(file, error);
    throw new UserError(`${file} exists already, and was not changed. Give another name: tutti init NAME.json`);
  }
  await print(`Wrote ${file}, and ${SCHEMA} for autocompletion in your editor. To play it: tutti ${file}\n`);
}
