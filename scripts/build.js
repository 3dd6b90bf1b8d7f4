// Compiles the server and bundles the dashboard into dist/.
import { execSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'vite';

rmSync('dist', { recursive: true, force: true });
try {
  execSync('npx --no -- tsc -p .', { stdio: ['ignore', 2, 2] });
} catch {
  process.exit(1);
}
await build({ root: 'src/dashboard', logLevel: 'warn', build: { outDir: '../../dist/dashboard', emptyOutDir: true } });
chmodSync('dist/cli/main.js', 0o755);
writeFileSync('dist/.built', '');
