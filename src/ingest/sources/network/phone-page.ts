import { readFile } from 'node:fs/promises';
import type { ServerResponse } from 'node:http';
import { extname } from 'node:path';
import { PAGE_HEADERS } from '../../../net/trust.ts';

const FOLDER = new URL('../../../../dist/phone/', import.meta.url);
const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
};

/** Serves a file of the phone page. Returns false, without responding, if the URL is not one of its files. */
export async function sendPhonePage(url: string, response: ServerResponse): Promise<boolean> {
  const [path] = url.split('?');
  const name = path === '/' ? 'index.html' : /^\/(assets\/[\w-]+\.(js|css))$/.exec(path)?.[1];
  const bytes = name && (await readFile(new URL(name, FOLDER)).catch(() => undefined));
  if (name && bytes)
    response
      .writeHead(200, { ...PAGE_HEADERS, 'content-type': TYPES[extname(name)], 'cache-control': 'no-cache' })
      .end(bytes);
  return Boolean(bytes);
}
