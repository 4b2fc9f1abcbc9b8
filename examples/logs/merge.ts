import type { Writable } from 'node:stream';
import { batchMap, mergeSorted } from 'more-rxjs';
import { noop } from 'rxjs';
import type { LogLine } from './read';

/** Writes the lines of sorted logs to `output`, in time order and in constant memory. */
export function mergeLogs(logs: AsyncIterable<LogLine>[], output: Writable): Promise<void> {
  const write = (lines: LogLine[]): Promise<void> =>
    new Promise((written, failed) => {
      const text = lines.map((line) => line.text).join('\n');
      output.write(`${text}\n`, (error) => (error ? failed(error) : written()));
    });

  return mergeSorted(logs, (line) => line.time, { outOfOrder: 'emit' })
    .pipe(batchMap(Infinity, write, { maxWeight: 65_536, weight: (line) => line.text.length + 1 }))
    .forEach(noop);
}
