import { orderedMap } from 'more-rxjs';
import { NEVER } from 'rxjs';
import { Clock, runOut, taking } from './clock';
import { createProbe } from './probe';
import { watch } from './streams';

/** A consumer that takes one value, and then stays full. */
export const stuck = orderedMap(() => NEVER);

/** What a test of backpressure needs. `log.read` counts what `rows` has given. */
export function setUp() {
  const [clock, log] = [new Clock(), { read: 0, released: 0 }];
  const write = (job) => taking(clock, 50, job);
  /** Runs a stream out, and returns its values. It must complete. */
  const finish = async (stream) => {
    const seen = watch(stream);
    await runOut(clock, () => seen.subscription.closed);
    expect(seen.end).toBe('complete');
    return seen.values;
  };
  /** As good as endless. It gives up, so that a test fails rather than hangs. */
  function* rows(tag = undefined) {
    for (let i = 0; i < 20_000; i++) yield (log.read++, tag === undefined ? i : `${tag}${i}`);
  }
  return { clock, log, write, finish, rows, slow: orderedMap(write), probe: createProbe() };
}
