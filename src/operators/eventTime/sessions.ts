import { Heap } from '../../core/structures/heap';
import { type BatchHandler, type Grouping, type OpenBatch, refuseTime, type Stamped } from './grouping';

interface Session extends OpenBatch {
  /** Its `end` when it last entered the heap. It is brought up to date only when it comes to the top. */
  score: number;
  /** Counts up in the order of the sessions' first values. */
  readonly index: number;
}

/** Batches that end where their key has had no value for `gap`. */
export function inSessions<T>(gap: number, handler: BatchHandler<T>): Grouping<T> {
  const sessions = new Map<unknown, Session>();
  const byEnd = new Heap<Session>((a, b) => a.index < b.index);
  let count = 0;

  const endingFirst = (): Session | undefined => {
    for (let top = byEnd.top; top && top.score < top.end; top = byEnd.top) {
      top.score = top.end;
      byEnd.shift(top);
    }
    return byEnd.top;
  };

  /** A value before the mark is in time if it reaches past this: into its key's session, or else past the mark. */
  const reachFor = (key: unknown, mark: number): number => sessions.get(key)?.start ?? mark;

  return {
    isOpenFor: (time, key, mark) => time + gap > reachFor(key, mark),
    describeOpen: (key, mark) => `after ${reachFor(key, mark) - gap}`,
    add(time: number, key: unknown, value: T): void {
      const end = time + gap;
      if (end === time || end === Infinity) refuseTime(time);
      let session = sessions.get(key);
      if (!session) {
        session = { key, start: time, end, content: handler.open(), score: end, index: count++ };
        sessions.set(key, session);
        byEnd.push(session);
      }
      if (time < session.start) session.start = time;
      if (end > session.end) session.end = end;
      handler.fill(session, value, time);
    },
    closeUpTo(time: number): void {
      for (let first = endingFirst(); first && first.end <= time; first = endingFirst()) {
        byEnd.shift();
        sessions.delete(first.key);
        handler.emit(first);
      }
    },
    firstEnd(upcoming: Iterable<Stamped<T>>): number {
      /** The ends that the upcoming values would give their keys' sessions, earliest first. */
      const extended = new Map<unknown, number>();
      const setAside: Session[] = [];
      const earliest = (): number => {
        for (let first = endingFirst(); first && extended.has(first.key); first = endingFirst()) {
          setAside.push(first);
          byEnd.shift();
        }
        const [extendedEnd = Infinity] = extended.values();
        return Math.min(byEnd.top?.end ?? Infinity, extendedEnd);
      };

      for (const { score: time, key } of upcoming) {
        if (time >= earliest()) break;
        extended.delete(key);
        extended.set(key, time + gap);
      }
      const end = earliest();
      for (const session of setAside) byEnd.push(session);
      return end;
    },
  };
}
