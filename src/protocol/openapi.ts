import { z } from 'zod';
import { commandRoutes, hasFieldsInQuery, Refusal, ROUTES, type Route } from './index.ts';
import { type JsonSchema, pascalCase, SchemaComponents } from './json-schemas.ts';

const JSON_TYPE = 'application/json';
const REFUSALS = {
  400: 'The request cannot be carried out.',
  401: 'The token is needed. Only a program or a page of Tutti itself on a loopback server needs none.',
  403: "The page's origin, or the host name, is not allowed.",
  409: 'The request conflicts with the present state, as when `If-Match` is out of date.',
  423: 'The show is locked.',
};

const content = (mediaType: string, schema?: JsonSchema): object => ({ [mediaType]: { schema } });

function parametersOf(method: string, route: Route): object[] {
  const inQuery = route.fields && hasFieldsInQuery(method, route) ? route.fields : z.object({});
  const { properties = {}, required = [] } = z.toJSONSchema(inQuery, { io: 'input' });
  return [
    ...Object.entries(properties).map(([name, schema]) => ({
      name,
      in: 'query',
      required: required.includes(name),
      schema,
    })),
    ...(route.ifMatch
      ? [{ name: 'If-Match', in: 'header', description: route.ifMatch, schema: { type: 'string' } }]
      : []),
  ];
}

function operationOf(name: string, route: Route, tag: string, schemas: SchemaComponents): object {
  const { summary, isPublic, fields, body, reply, refreshMs } = route;
  const [method] = name.split(' ');
  const id = pascalCase(name);
  const jsonBody = fields &&
    !hasFieldsInQuery(method, route) && {
      required: !fields.safeParse({}).success,
      content: content(JSON_TYPE, schemas.add(`${id}Fields`, fields)),
    };
  const refusals = Object.entries(REFUSALS)
    .filter(([code]) => !((code === '401' && isPublic) || (code === '409' && method === 'GET')))
    .filter(([code]) => code !== '423' || (method.toUpperCase() !== 'GET' && !route.worksWhileLocked))
    .map(([code, description]) => [
      code,
      { description, content: content(JSON_TYPE, schemas.add('Refusal', Refusal)) },
    ]);
  return {
    operationId: id[0].toLowerCase() + id.slice(1),
    summary,
    description: refreshMs ? 'A WebSocket client can `watch` this route, and is then sent each change.' : undefined,
    tags: [tag],
    security: isPublic ? [] : undefined,
    parameters: parametersOf(method, route),
    requestBody: body
      ? { required: true, description: body.description, content: content(body.mediaType) }
      : jsonBody || undefined,
    responses: {
      200: {
        description: 'Success.',
        content: typeof reply === 'string' ? content(reply) : content(JSON_TYPE, schemas.add(`${id}Reply`, reply)),
      },
      ...Object.fromEntries(refusals),
      default: { description: 'Any other failure.', content: content(JSON_TYPE, schemas.add('Refusal', Refusal)) },
    },
  };
}

/** The OpenAPI document of the HTTP routes. The build writes it to dist/, so a running show never has to make it. */
export function openApiDocument(version: string): object {
  const schemas = new SchemaComponents('draft-2020-12');
  const paths: Record<string, object> = {};
  const add = (name: string, route: Route, tag: string): void => {
    const [method, path] = name.split(' ');
    paths[path] = { ...paths[path], [method.toLowerCase()]: operationOf(name, route, tag, schemas) };
  };
  for (const [name, route] of Object.entries<Route>(ROUTES)) add(name, route, route.isPublic ? 'Watching' : 'Building');
  for (const [type, route] of commandRoutes()) add(`POST /api/${type}`, route, 'Commands');
  return {
    openapi: '3.1.0',
    info: {
      title: 'Tutti HTTP API',
      version,
      description: "Turns an ensemble's movement into music. /api/asyncapi.json describes the WebSocket at /ws.",
      license: { name: 'MIT', identifier: 'MIT' },
    },
    servers: [{ url: '/' }],
    tags: [
      { name: 'Watching', description: 'Routes that need no token.' },
      { name: 'Commands', description: "The operator's commands, which are WebSocket and OSC messages too." },
      { name: 'Building', description: 'The config, shows, takes and devices.' },
    ],
    security: [{ bearerToken: [] }, { queryToken: [] }],
    paths,
    components: {
      securitySchemes: {
        bearerToken: { type: 'http', scheme: 'bearer' },
        queryToken: { type: 'apiKey', in: 'query', name: 'token' },
      },
      schemas: schemas.toJSON(),
    },
  };
}
