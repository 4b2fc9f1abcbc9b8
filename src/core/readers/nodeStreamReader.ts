import { reportStopped } from '../errors/report';
import { destroy, earlierFailure, isPlain, type NodeStream } from '../inputs/nodeStream';
import { type AnyIterator, isAbort, readIterator } from './iteratorReader';
import { NOTHING, type Reader, type ReadObserver } from './reader';

/** What `read()` has at hand. */
function poll<T>(stream: NodeStream<T>): T | typeof NOTHING {
  if (stream.destroyed) return NOTHING;
  // Reading an empty buffer schedules an event, which costs more than filling it first.
  if (stream.readableLength === 0) stream.read(0);
  const value = stream.read();
  return value === null ? NOTHING : value;
}

/** Reads a Node stream through its own iterator, and also hears its errors and ends a pending read. */
export function readNodeStream<T>(stream: NodeStream<T>, observer: ReadObserver<T>): Reader<T> {
  const listenersBefore = stream.listenerCount('error');
  const own = stream[Symbol.asyncIterator]();
  const plain = isPlain(stream);
  /** An error that the stream's iterator will never report, because it was not listening. */
  let unheard = earlierFailure(stream);
  let released = false;

  const iterator: AnyIterator = {
    next(): unknown {
      // The stream's own iterator would drop what it had buffered when it failed.
      const rest = plain && stream.errored && stream.readableLength > 0 ? stream.read() : null;
      if (rest !== null) return { value: rest };
      if (!unheard) return own.next();
      destroy(stream);
      throw unheard.error;
    },
    return(): unknown {
      released = true;
      // If a custom iterator has a `return` and is between two reads, it decides whether its stream is destroyed.
      if (plain || reader.state !== 'idle' || !own.return) destroy(stream);
      return own.return?.();
    },
  };
  const reader = readIterator(iterator, observer);
  // Bytes are not polled: filling the buffer would run their chunks together, and a promise per chunk is cheap.
  const pollIfIdle = (): T | typeof NOTHING => (reader.state === 'idle' ? poll(stream) : NOTHING);
  if (plain && stream.readableObjectMode) reader.poll = pollIfIdle;

  stream.on('error', (error) => {
    if (released && !reader.failure && !isAbort(error)) return reportStopped(error);
    reader.noteFailure(error);
    // If the iterator listens for errors too, it will report this one in its own way, as it would to `for await`.
    if (stream.listenerCount('error') > listenersBefore + 1) return;
    unheard ??= { error };
    destroy(stream);
    reader.fail(error);
  });
  return reader;
}
