import { readFile, writeFile } from 'node:fs/promises';
import { asyncApiDocument } from '../dist/protocol/asyncapi.js';
import { openApiDocument } from '../dist/protocol/openapi.js';

/** Writes the OpenAPI and AsyncAPI documents, which Tutti serves as they are. The server must have been compiled. */
export async function writeProtocolDocuments() {
  const { version } = JSON.parse(await readFile('package.json', 'utf8'));
  await writeFile('dist/openapi.json', JSON.stringify(openApiDocument(version), null, 2));
  await writeFile('dist/asyncapi.json', JSON.stringify(asyncApiDocument(version), null, 2));
}
