// What a TypeScript user of the client may and may not write. It is compiled, and never run.
import { connect, type ServerMessageOf, type Status, TuttiError } from 'tutti-motion/client';

const tutti = connect('http://127.0.0.1:8440', { token: 'secret' });
tutti.subscribe(['/dancer/*/level'], ({ time, values }) => time.toFixed() + values['/dancer/ana/level'], { rate: 30 });
tutti.on('/dancer/*/hit', ({ path }) => path.split('/'));
tutti.onReply('GET /api/takes', {}, ({ takes }) => takes[0].bytes.toFixed());
tutti.watch({ midi: true }, (message) => message.type === 'midi' && (message satisfies ServerMessageOf<'midi'>));

await tutti.commands.panic().catch((error) => error instanceof TuttiError && error.status);
await tutti.commands.mute({ mapping: 'swell' });
(await tutti.request('GET /api/status')) satisfies Status;
(await tutti.request('GET /api/takes/made', { id: 1 })) satisfies Blob;

// @ts-expect-error There is no such command.
await tutti.commands.explode();
// @ts-expect-error A scene needs its name.
await tutti.commands.scene();
// @ts-expect-error A position is a number.
await tutti.commands.seek({ seconds: '3' });
// @ts-expect-error The status has no such field.
(await tutti.request('GET /api/status')).dancers;
// @ts-expect-error This route cannot be watched.
tutti.onReply('GET /api/config', {}, () => {});
