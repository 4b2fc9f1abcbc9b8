import { discard, openReader, type Pullable } from '../readers/open';
import { NOTHING, type Reader } from '../readers/reader';
import { reportStopped } from '../report';
import type { Host, Input } from './input';
import { queueInto } from './queued';

/**
 * An async iterable or a stream, read one value ahead or, with `maxWait`, as fast as it produces. Returns its
 * starter.
 */
export function asyncInput<T>(host: Host<T>, input: Input<T>, source: Pullable<T>): () => void {
  const { deadline, pacer, fail } = host;
  // Reading one ahead is not the user's choice, so it does not count against the user's limit.
  const { next, complete } = queueInto(host, input, deadline ? 1 : 0);
  const { advance } = input;
  const claim = host.claimFor(input);
  let reader: Reader<T> | undefined;
  let started = false;
  let reading = false;

  const read = (): void => {
    if (reading || host.stopped || (pacer ? !pacer.mayRead() : input.ready)) return;
    reading = true;
    reader!.request();
  };
  const accept = (value: T): void => {
    reading = false;
    next(value);
    read();
  };

  input.read = read;
  input.advance = () => {
    const value = deadline || host.stopped ? NOTHING : reader!.poll();
    if (value === NOTHING) {
      advance();
      read();
    } else {
      input.head = value;
    }
  };
  input.release = () => (started ? reader?.release().catch(reportStopped) : discard(source, claim));
  return () => {
    started = true;
    reader = openReader(source, { next: accept, complete, error: fail, broken: fail }, claim);
    read();
  };
}
