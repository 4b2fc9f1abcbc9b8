// Gives Mocha the part of Jest's globals that the specs use, from Jest's own packages.
import { LegacyFakeTimers, ModernFakeTimers } from '@jest/fake-timers';
import { expect } from 'expect';
import { bind } from 'jest-each';
import { ModuleMocker } from 'jest-mock';

function createJest(requireActual) {
  const moduleMocker = new ModuleMocker(globalThis);
  const timerConfig = { idToRef: (id) => ({ id }), refToId: (timer) => timer?.id };
  const modern = new ModernFakeTimers({ global: globalThis, config: { fakeTimers: {} } });
  const legacy = new LegacyFakeTimers({ global: globalThis, config: {}, moduleMocker, timerConfig });
  let timers;
  return {
    requireActual,
    fn: (...args) => moduleMocker.fn(...args),
    spyOn: (...args) => moduleMocker.spyOn(...args),
    useFakeTimers(config) {
      timers = config?.legacyFakeTimers ? legacy : modern;
      timers.useFakeTimers(config);
    },
    useRealTimers() {
      timers?.useRealTimers();
      timers = undefined;
    },
    advanceTimersByTime: (ms) => timers.advanceTimersByTime(ms),
    advanceTimersByTimeAsync: (ms) => timers.advanceTimersByTimeAsync(ms),
    runAllTimers: () => timers.runAllTimers(),
    setSystemTime: (time) => timers.setSystemTime(time),
    getTimerCount: () => timers.getTimerCount(),
  };
}

/** Tests whose title matches `leftOut` are not declared. */
export function installJestGlobals(requireActual, leftOut) {
  const { describe, it } = globalThis;
  const unlessLeftOut = (declare) => {
    const filtered = (title, body) => void (leftOut.test(title) || declare(title, body));
    return Object.assign(filtered, { each: bind(filtered, false) });
  };
  const jest = createJest(requireActual);
  Object.assign(globalThis, { describe: unlessLeftOut(describe), test: unlessLeftOut(it), expect, jest });
}
