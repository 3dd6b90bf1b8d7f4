// This runs before anything is installed, so it can use no library.
import { readFileSync } from 'node:fs';

const { engines } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));

/** Understands the two forms that `engines` uses: `^20.19.0` and `>=22.12.0`. */
function satisfies(version, range) {
  const [major, minor] = version.split('.').map(Number);
  const [lowestMajor, lowestMinor] = range.match(/\d+/g).map(Number);
  return major === lowestMajor ? minor >= lowestMinor : major > lowestMajor && range.startsWith('>=');
}

/** npm only warns about `engines`, and the bundler then fails with a message that does not mention Node's version. */
export function requireSupportedNode() {
  const ranges = engines.node.split(' || ');
  if (ranges.some((range) => satisfies(process.versions.node, range))) return;
  const supported = ranges.map((range) =>
    range.replace(/^\^(\d+)\.(\d+).*/, '$1 (from $1.$2)').replace(/^>=(\d+\.\d+).*/, '$1 or later'),
  );
  console.error(
    `Tutti cannot be built with Node.js ${process.versions.node}. It needs Node.js ${supported.join(', or ')}. Install the current LTS release from https://nodejs.org and try again.`,
  );
  process.exit(1);
}
