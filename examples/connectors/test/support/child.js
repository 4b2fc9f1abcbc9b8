// Runs a recipe as a program of its own. It appends what it writes to a file, and unsubscribes on SIGUSR2.
import { appendFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { drive } from './drivers.js';

const { hangsAt, leavesAtOnce, ...settings } = JSON.parse(process.argv[2]);

async function write({ n, key }) {
  if (n === hangsAt) await new Promise(() => {});
  // Uneven, so that a later message would overtake if it could.
  await sleep((n * 7) % 5);
  appendFileSync(settings.file, `${JSON.stringify({ n, key })}\n`);
}

const stream = await drive(settings, write);
process.on('SIGUSR2', () => subscription.unsubscribe());
const subscription = stream.subscribe({
  error(error) {
    console.error(error);
    process.exitCode = 1;
  },
});
if (leavesAtOnce) subscription.unsubscribe();
