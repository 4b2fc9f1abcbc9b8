import { reportStopped } from '../../core/errors/report';
import type { MarkRead } from '../../core/inputs/readOnce';
import { Answers } from '../../core/readers/answers';
import { openReader, type Pullable } from '../../core/readers/open';
import type { Reader, ReadObserver } from '../../core/readers/reader';
import type { Chunk, Scanner } from './scanner';

/** Reads the pieces of a text, and asks for a chunk only when none is left. */
export function readPieces(
  input: Pullable<Chunk>,
  startScanner: (emit: (piece: string) => void) => Scanner,
  observer: ReadObserver<string>,
  markRead: MarkRead,
): Reader<string> {
  const pieces = new Answers(observer);
  const scanner = startScanner((piece) => pieces.values.push(piece));

  const end = (how: () => void): void => {
    pieces.ending = how;
  };

  const scan = (step: () => void): void => {
    try {
      step();
    } catch (error) {
      end(() => observer.error(error));
      chunks.release().catch(reportStopped);
    }
    if (!pieces.isEmpty) pieces.give();
    else if (!pieces.isReleased) chunks.request();
  };

  const chunkObserver: ReadObserver<Chunk> = {
    next: (chunk) => scan(() => scanner.next(chunk)),
    complete: () =>
      scan(() => {
        scanner.complete();
        end(() => observer.complete());
      }),
    error: (error) => observer.error(error),
    broken: (error) => observer.broken(error),
  };
  const chunks = openReader(input, chunkObserver, markRead);

  return {
    poll: () => pieces.poll(),
    request: () => (pieces.isEmpty ? chunks.request() : pieces.giveSoon()),
    release(): Promise<void> {
      pieces.isReleased = true;
      return chunks.release();
    },
  };
}
