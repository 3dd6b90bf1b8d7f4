// Writes config/schema.json from the config's own schema.
import { readFileSync, writeFileSync } from 'node:fs';
import { jsonSchemaText } from '../src/config/json-schema.ts';
import { withProtocolTables } from './protocol-tables.js';

writeFileSync('config/schema.json', jsonSchemaText());
writeFileSync('docs/protocol.md', withProtocolTables(readFileSync('docs/protocol.md', 'utf8')));
