import type { FanOut } from '../../core/flow/fanOut';
import type { Port } from '../../core/flow/port';
import type { TurnPort } from '../../core/flow/turnPort';
import { stagesAbove } from './roster';

/** The state of one operator, at one moment. */
export interface OperatorRow {
  /** The same for as long as this subscription lasts. */
  id: number;
  /** Its exported name, such as `'batchMap'`. */
  operator: string;
  /** Jobs under way. 0 for a source. */
  running: number;
  /** Values and results that it buffers. A value read ahead from an iterable or a stream does not count. */
  buffered: number;
  /** Whether it is pausing the sources above it. */
  isFull: boolean;
  /**
   * The `id` of an operator that is pausing it, `'below'` for one below `inspectWhen`, or `'turn'` inside an input that
   * is ahead or a job whose results must wait. For a consumer: who is pausing a stream that one of its jobs returned.
   */
  pausedBy: number | 'below' | 'turn' | undefined;
  /** For a merge, the silent input that it needs, such as `'input 2'`. */
  waitingFor: string | undefined;
}

const branchesOf = (port: Port): Port[] =>
  (port as Partial<FanOut>).branches?.toArray().flatMap((branch) => branch.port ?? []) ?? [];

/** The nearest port below `start` that holds. Unlike `mustWait`, it joins no line. */
function holderBelow(start: Port): Port | undefined {
  const reached = new Set([start]);
  for (const port of reached) {
    if (port !== start && port.isHolding) return port;
    for (const branch of branchesOf(port)) reached.add(branch);
    if (port.parent && (port as Partial<FanOut>).obeysOutput !== false) reached.add(port.parent);
  }
  return undefined;
}

/** The ports from the stages down to `last`, each after those whose values it gets. */
function sourcesFirst(stages: Iterable<Port>, last: Port): Port[] {
  const feeders = new Map<Port, Port[]>([[last, []]]);
  const enter = (port: Port): void => {
    if (feeders.has(port)) return;
    feeders.set(port, []);
    for (const below of [...branchesOf(port), (port as Partial<TurnPort>).runner ?? port.parent]) {
      if (below) enter(below);
      if (below) feeders.get(below)!.push(port);
    }
  };
  for (const port of stages) enter(port);

  const [seen, ordered] = [new Set<Port>(), [] as Port[]];
  const list = (port: Port): void => {
    if (seen.has(port)) return;
    seen.add(port);
    feeders.get(port)!.forEach(list);
    ordered.push(port);
  };
  list(last);
  return ordered;
}

/** Returns a function that makes a row for each of our operators above `last`. */
export function createInspector(last: Port): () => OperatorRow[] {
  const ids = new WeakMap<Port, number>();
  let lastId = 0;

  const nameOf = (holder: Port | undefined, above: Set<Port>): OperatorRow['pausedBy'] =>
    holder && (above.has(holder) ? (ids.get(holder) ?? 'turn') : 'below');

  return () => {
    const stages = stagesAbove(last);
    for (const port of stages) if (port.stage!.name && !ids.has(port)) ids.set(port, ++lastId);
    const above = new Set(sourcesFirst(stages, last));
    return [...above].flatMap((port) => {
      if (!stages.has(port) || !port.stage!.name) return [];
      const { running = 0, streams, buffered, waitingFor } = port.stage!.inspect();
      const holder = streams
        ? streams.map((stream) => (stream.isHolding ? stream : holderBelow(stream))).find(Boolean)
        : holderBelow(port);
      return {
        id: ids.get(port)!,
        operator: port.stage!.name,
        running,
        buffered,
        isFull: port.isHolding,
        pausedBy: nameOf(holder, above),
        waitingFor,
      };
    });
  };
}
