// Writes config/schema.json from the config's own schema.
import { writeFileSync } from 'node:fs';
import { jsonSchemaText } from '../src/config/json-schema.ts';

writeFileSync('config/schema.json', jsonSchemaText());
