import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/needs.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const filesIn = (folder, pattern) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => pattern.test(name))
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`);

test("the README's table has every page of the manual", () => {
  const [, table] = read('README.md').split('## Manual');
  expect([...filesIn('docs', /\.md$/), 'CONTRIBUTING.md'].filter((page) => !table.includes(`(${page})`))).toEqual([]);
});

test('the messages that the troubleshooting page quotes are in the product', () => {
  const source = [...filesIn('src', /\.(tsx?|html)$/), ...filesIn('scripts', /\.js$/)]
    .map(read)
    .join(' ')
    .replace(/\s+/g, ' ');
  const quotes = [...read('docs/troubleshooting.md').matchAll(/`(.*?)`/g)].map(([, quote]) => quote);
  // Commands are not messages, and a message with an example's name or number is not in the source word for word.
  const messages = quotes.filter((quote) => quote.split(' ').length > 3 && !/["\d]|--|Ana/.test(quote));
  expect(messages.length).toBeGreaterThan(15);
  expect(messages.filter((message) => !source.includes(message))).toEqual([]);
});
