import type { z } from 'zod';
import { CLIENT_MESSAGES, SERVER_MESSAGES } from './index.ts';
import { pascalCase, SchemaComponents } from './json-schemas.ts';

type Message = z.ZodType & { shape: { type: { value: string } } };

/** The AsyncAPI document of the WebSocket. The build writes it to dist/, so a running show never has to make it. */
export function asyncApiDocument(version: string): object {
  const schemas = new SchemaComponents('draft-7');
  const messages: Record<string, object> = {};
  const operation = (action: 'send' | 'receive', sender: string, summary: string, all: readonly Message[]): object => ({
    action,
    summary,
    channel: { $ref: '#/channels/ws' },
    messages: all.map((message) => {
      const name = message.shape.type.value;
      const id = `${sender}${pascalCase(name)}`;
      messages[id] = { name, summary: message.description, payload: schemas.add(id, message) };
      return { $ref: `#/channels/ws/messages/${id}` };
    }),
  });
  const operations = {
    sendToClient: operation('send', 'Server', 'What Tutti sends.', SERVER_MESSAGES),
    receiveFromClient: operation(
      'receive',
      'Client',
      'What a client sends. Commands may need the token.',
      CLIENT_MESSAGES,
    ),
  };
  const token = { type: 'string', description: 'The token, which lets a connection send commands.' };
  return {
    asyncapi: '3.0.0',
    info: {
      title: 'Tutti WebSocket API',
      version,
      description: "An ensemble's movement as it happens. /api/openapi.json describes the HTTP routes.",
      license: { name: 'MIT' },
    },
    defaultContentType: 'application/json',
    servers: {
      tutti: {
        host: '{host}:{port}',
        protocol: 'ws',
        variables: { host: { default: '127.0.0.1' }, port: { default: '8440' } },
      },
    },
    channels: {
      ws: { address: '/ws', bindings: { ws: { query: { type: 'object', properties: { token } } } }, messages },
    },
    operations,
    components: { schemas: schemas.toJSON() },
  };
}
