import { openReader, type Readable, type Reader } from '../reader';
import type { Host, Input } from './input';
import { queueInto } from './queued';

/**
 * An async iterable or a stream, read one value ahead or, with `maxWait`, as fast as it produces. Returns its
 * starter.
 */
export function asyncInput<T>(host: Host<T>, input: Input<T>, source: Readable<T>): () => void {
  const { deadline, fail } = host;
  // Reading one ahead is not the user's choice, so it does not count against the user's limit.
  const { next, complete } = queueInto(host, input, deadline ? 1 : 0);
  const { advance } = input;
  let reader: Reader<T> | undefined;
  let idle = true;

  const open = (): Reader<T> => (reader ??= openReader(source, fail));

  const read = (): void => {
    if (!idle || host.stopped || (input.ready && (!deadline || deadline.pause(read)))) return;
    idle = false;
    open()
      .next()
      .then((result) => {
        if (result.done) return complete();
        idle = true;
        next(result.value);
        read();
      }, fail);
  };

  input.advance = () => {
    const value = deadline || host.stopped ? null : open().poll();
    if (value === null) {
      advance();
      read();
    } else {
      input.head = value;
    }
  };
  // A stream holds its file or socket from the moment it exists, so even one that was never started is released.
  input.release = () => (idle ? open() : reader)?.release().catch(fail);
  return read;
}
