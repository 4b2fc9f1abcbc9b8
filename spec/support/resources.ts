import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { upTo } from './streams';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

/** Makes rows, and tells how many of them are still in memory. */
export function trackedRows() {
  const refs = [];
  return {
    make: (count) => upTo(count).map((id) => refs[refs.push(new WeakRef({ id })) - 1].deref()),
    async alive() {
      let count = Infinity;
      // A WeakRef keeps its target until the end of the current task. And while the optimizing compiler works on a
      // function, in another thread, it keeps all that the function can reach.
      for (let round = 0; round < 5 && count > 0; round++) {
        await sleep(10 * round);
        collectGarbage();
        count = refs.filter((ref) => ref.deref()).length;
      }
      return count;
    },
  };
}

const SCANS = [
  'filter',
  'flatMap',
  'forEach',
  'includes',
  'indexOf',
  'map',
  'slice',
  'some',
  Symbol.iterator,
];

/** How many elements of arrays and sets `action` walks over, taking each walk to go to the end. */
export function elementsScanned(action) {
  const methods = [Array.prototype, Set.prototype].flatMap((owner) =>
    SCANS.filter((name) => name in owner).map((name) => ({ owner, name, original: owner[name] })),
  );
  let count = 0;
  for (const { owner, name, original } of methods) {
    owner[name] = function (...args) {
      count += this.length ?? this.size;
      return original.apply(this, args);
    };
  }
  try {
    action();
    return count;
  } finally {
    for (const { owner, name, original } of methods) owner[name] = original;
  }
}
