import { createReadStream } from 'node:fs';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';

/** The bytes of a file, unpacked if its name ends in `.gz`. */
export function openLog(path: string): Readable {
  const file = createReadStream(path);
  // `pipeline` destroys the last stream with any error, so its reader hears of it.
  return /\.gz$/i.test(path) ? pipeline(file, createGunzip(), () => undefined) : file;
}
