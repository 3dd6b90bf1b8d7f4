// Lets `npm start` and `npm test` work on a fresh clone: installs and builds, but only what is missing or out of date.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isBuildCurrent } from './build-stamp.js';
import { requireSupportedNode } from './node-version.js';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

// This compares versions and not dates, because a copied folder has new dates and a theatre may have no network.
function isInstalled() {
  return Object.entries(readJson('package-lock.json').packages).every(([folder, { version, optional }]) => {
    const manifest = join(folder, 'package.json');
    return folder === '' || optional || (existsSync(manifest) && readJson(manifest).version === version);
  });
}

function run(announcement, command) {
  requireSupportedNode();
  console.error(announcement);
  try {
    execSync(command, { stdio: ['ignore', 2, 2] });
  } catch {
    console.error(`\`${command}\` failed: its messages are above.`);
    process.exit(1);
  }
}

if (!isInstalled()) run('Installing Tutti (needs the network, once)...', 'npm ci --include=dev');
if (!isBuildCurrent()) run('Building Tutti...', 'npm run --silent build');
