import { from, noop, type ObservableInput, Subscription } from 'rxjs';
import { subscribeDirectly } from '../subscribe';
import type { Host, Input } from './input';
import { queueInto } from './queued';

/** An Observable or a promise. It cannot be slowed down, so all that it gives is queued. Returns its starter. */
export function pushedInput<T>(host: Host<T>, input: Input<T>, source: ObservableInput<T>): () => void {
  const observer = queueInto(host, input, 1);
  // A promise runs even if the input is never started, and its rejection would then go unhandled.
  if (source instanceof Promise) source.catch(noop);
  const lifetime = new Subscription();
  input.release = () => lifetime.unsubscribe();
  return () => subscribeDirectly(from(source), lifetime, observer, () => observer.next);
}
