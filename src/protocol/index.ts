// The one definition of Tutti's HTTP and WebSocket protocol. The server validates with it, the client takes its types
// from it, and the OpenAPI and AsyncAPI documents are made from it. Browser code imports only types from here.
export * from './audition.ts';
export * from './commands.ts';
export * from './constants.ts';
export * from './features.ts';
export * from './messages.ts';
export * from './replies.ts';
export * from './route.ts';
export * from './routes.ts';
export * from './status.ts';
