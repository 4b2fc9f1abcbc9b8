import { basename } from 'node:path';
import { batchByTime, mergeSorted } from 'more-rxjs';
import { runOnLogs } from './logs/cli';
import type { LogLine } from './logs/read';

const MINUTE = 60_000;

function warnOfLate({ file, number }: LogLine): void {
  console.error(`${file}: line ${number} is too far out of order, and is not counted`);
  process.exitCode = 1;
}

await runOnLogs('npx tsx examples/perMinute.ts', (logs) =>
  mergeSorted(logs, (line) => line.time, { outOfOrder: 'emit' })
    .pipe(
      batchByTime((line) => Number(line.time / 1_000_000n), {
        duration: MINUTE,
        lag: MINUTE,
        acceptWhileOpen: true,
        outOfOrder: warnOfLate,
        key: (line) => basename(line.file),
        seed: () => 0,
        // A first entry comes with the text above it.
        reduce: (count, { text }) => count + text.split('\n').filter((line) => line.trim()).length,
      }),
    )
    .forEach(({ start, key, total }) => {
      const minute = new Date(start).toISOString().slice(0, 16);
      console.log(minute.replace('T', ' '), key, total);
    }),
);
