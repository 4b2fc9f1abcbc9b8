import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';

const GZIP_MARK = Buffer.of(0x1f, 0x8b);

/** The bytes of a file, unpacked if it is gzipped, whatever its name. */
export async function openLog(path: string): Promise<Readable> {
  const file = createReadStream(path);
  await once(file, 'readable');
  const start: Buffer | null = file.read(GZIP_MARK.length);
  if (start) file.unshift(start);
  // `pipeline` destroys the last stream with any error, so its reader hears of it.
  return start?.equals(GZIP_MARK) ? pipeline(file, createGunzip(), () => undefined) : file;
}
