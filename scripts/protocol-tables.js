// The tables of routes and commands in docs/protocol.md, made from the protocol's definition.
import { commandRoutes, ROUTES } from '../src/protocol/index.ts';

const fieldsOf = ({ fields, body, ifMatch }) =>
  [
    ...Object.entries(fields?.shape ?? {}).map(([name, schema]) =>
      schema.safeParse(undefined).success ? `(\`${name}\`)` : `\`${name}\``,
    ),
    ...(body ? ['the body'] : []),
    ...(ifMatch ? ['`If-Match`'] : []),
  ].join(', ');

function routeRow([name, route]) {
  const notes = [route.isPublic && 'No token.', route.refreshMs && 'Can be watched.'].filter(Boolean);
  return `| \`${name}\` | ${fieldsOf(route)} | ${[route.summary, ...notes].join(' ')} |\n`;
}

const commandRow = ([name, route]) => `| \`${name}\` | ${fieldsOf(route)} | ${route.summary} |\n`;

/** Returns the page with the rows of both tables brought up to date. */
export const withProtocolTables = (page) =>
  page.replace(
    /^(\| (Route|Command) \| Fields \| Does \|\n\|---\|---\|---\|\n)(?:\|.*\n)*/gm,
    (_, head, kind) =>
      head + (kind === 'Route' ? Object.entries(ROUTES).map(routeRow) : commandRoutes().map(commandRow)).join(''),
  );
