// Logs a show in the terminal: each dancer's level twice a second, every hit, and who leads.
// Run it with `node log.js`, or `node log.js http://ADDRESS:PORT` for a Tutti at another address.
import { connect } from 'tutti-motion/client';

const tutti = connect(process.argv[2] ?? 'http://127.0.0.1:8440');
const dancerIn = (path) => path.split('/')[2];
const bar = (level) => '█'.repeat(Math.round(8 * level)).padEnd(8, '·');
const log = (time, text) => console.log(`${time.toFixed(2).padStart(8)} s  ${text}`);

function logLevels({ time, values }) {
  const levels = Object.entries(values).map(([path, level]) => `${dancerIn(path)} ${bar(level)}`);
  log(time, levels.join('  ') || 'No one is dancing yet.');
}

tutti.onState((state) => console.log(`Connection to ${tutti.url}: ${state}`));
tutti.subscribe(['/dancer/*/level'], logLevels, { rate: 2 });
tutti.on('/dancer/*/hit', ({ time, path, value }) => log(time, `${dancerIn(path)} hits at ${value.toFixed(2)}`));
tutti.on('/ensemble/leader', ({ time, value }) => log(time, `${value} leads`));
