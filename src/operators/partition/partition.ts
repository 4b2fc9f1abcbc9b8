import { Observable, type Subscriber, type Subscription } from 'rxjs';
import type { InnerSubject } from '../../core/subscription/innerSubject';
import {
  type Connection,
  type ConnectionListener,
  createConnection,
  type PartitionConfig,
} from './connection';

export type Outputs<M, O = M> = [matching$: Observable<M>, rest$: Observable<O>];

/** A subscription to `partitionOnce` in a pipe. It connects to the source at once. */
export interface PipedSubscription<T> extends ConnectionListener {
  readonly lifetime: Subscription;
  /** Gets the outputs, before the source is subscribed. */
  next(outputs: Outputs<T>): void;
}

/**
 * Returns the two outputs of a source, and decides for each of their subscribers whether it joins the current
 * connection or starts a new one.
 */
export function partition<T>(
  source: Observable<T>,
  config: PartitionConfig<T>,
  piped?: PipedSubscription<T>,
): Outputs<T> {
  const keepsAll = config.options.replay === undefined;
  /** The connection that is running or has ended. One that was left is forgotten. */
  let current: Connection<T> | undefined;
  /** For each output, what an ended connection has buffered for a first subscriber that has not come yet. */
  const leftOver: (InnerSubject<T> | undefined)[] = [];

  const canServe = (connection: Connection<T>, side: number): boolean => {
    if (connection.state === 'running') return true;
    if (!keepsAll) return connection.state === 'completed';
    // While the pipe is subscribed, a repeated subscriber to an output gets only the ending.
    return !connection.outputs[side].hadSubscriber || piped?.lifetime.closed === false;
  };

  const connect = (listener?: ConnectionListener): Connection<T> => {
    const connection = createConnection(source, config, listener);
    current = connection;
    connection.lifetime.add(() => {
      // Its buffers are incomplete, so the next subscriber starts over, and they need not stay in memory until then.
      const isSpent = connection.state === 'left' || (connection.state === 'failed' && !keepsAll);
      if (isSpent && current === connection) current = undefined;
    });
    return connection;
  };

  const serve = (side: number, subscriber: Subscriber<T>): void => {
    const kept = leftOver[side];
    leftOver[side] = undefined;
    if (kept) return kept.attach(subscriber);
    if (current && canServe(current, side)) return current.attach(side, subscriber);

    if (keepsAll && current) {
      const other = current.outputs[1 - side];
      // An error alone is not worth keeping: that output would hear of it after a retry has mended it.
      const isWorthKeeping = current.state === 'completed' || other.hasValues();
      if (!other.hadSubscriber && isWorthKeeping) leftOver[1 - side] ??= other;
    }
    const connection = connect();
    connection.attach(side, subscriber);
    connection.start();
  };

  const outputOf = (side: number): Observable<T> => new Observable((subscriber) => serve(side, subscriber));
  const outputs: Outputs<T> = [outputOf(0), outputOf(1)];
  if (piped) {
    const connection = connect(piped);
    connection.retain(piped.lifetime);
    piped.next(outputs);
    connection.start();
  }
  return outputs;
}
