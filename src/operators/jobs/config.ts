import type { ConsumerOptions } from '../../core/flow/consumer';
import type { Backlog, BacklogContext } from './backlog';
import type { WorkerOptions } from './options';
import type { ResultOrderClass } from './workerPool';

/** What all subscriptions to one operator with workers have in common. */
export interface WorkerConfig<T, V> {
  readonly operator: string;
  readonly project: (value: V, index: number) => unknown;
  readonly options: WorkerOptions & ConsumerOptions & { concurrency: number };
  readonly createBacklog: (context: BacklogContext) => Backlog<T, V>;
  /** Workers with the same key are called one after another. */
  readonly keyOfWorker?: (value: T) => unknown;
  readonly Order: ResultOrderClass;
  /** It pauses its sources while it is full. */
  readonly isConsumer: boolean;
}
