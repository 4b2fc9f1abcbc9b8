import { asyncScheduler, finalize, isObservable } from 'rxjs';
import { marbles } from 'rxjs-marbles/jest';
import { createRig, stretchOf } from '../../tools/diagrams/rig';
import { byName, createInputs } from '../../tools/diagrams/scenario';

const isText = (value) => typeof value === 'string';

/** Runs virtual time to its end. Returns the frames at which a timer fired although `isOver()`. */
function flushForLeftTimers(m, isOver) {
  const frames = [];
  const { schedule } = asyncScheduler;
  asyncScheduler.schedule = (work, ...rest) => {
    function watched(state) {
      if (isOver()) frames.push(m.scheduler.frame);
      work.call(this, state);
    }
    return schedule.call(asyncScheduler, watched, ...rest);
  };
  try {
    m.flush();
  } finally {
    delete asyncScheduler.schedule;
  }
  return frames;
}

/**
 * Declares a marble test of a scenario: its outputs, the subscriptions of every input, its consumers and workers, and that
 * no timer outlasts the outputs.
 */
export function pin(scenario) {
  test(
    scenario.title,
    marbles((m) => {
      const { inputs, values } = createInputs(scenario, m.cold.bind(m), m.hot.bind(m));
      for (const [letter, inner] of Object.entries(scenario.inner ?? {}))
        values[letter] = m.cold(inner, values);
      const rig = createRig(scenario, m.scheduler);
      const outputs = byName(scenario.call(inputs, rig.tools), isObservable);
      const expected = byName(scenario.output, isText);
      const observed = byName(scenario.observed ?? {}, isText);

      expect(Object.keys(outputs)).toEqual(Object.keys(expected));
      expect(Object.keys(scenario.subscriptions)).toEqual(Object.keys(scenario.inputs));
      const open = new Set(Object.keys(outputs));
      for (const [name, output] of Object.entries(outputs)) {
        m.expect(rig.watch(output).pipe(finalize(() => open.delete(name))), observed[name]).toBeObservable(
          expected[name],
          values,
          scenario.error,
        );
      }
      for (const [name, input] of Object.entries(inputs)) {
        m.expect(input).toHaveSubscriptions(scenario.subscriptions[name]);
      }
      expect({ timersLeft: flushForLeftTimers(m, () => open.size === 0) }).toEqual({ timersLeft: [] });
      expect(rig.full()).toEqual((scenario.full ?? []).map(stretchOf));
      expect(rig.busy).toMatchObject((scenario.busy ?? []).map(stretchOf));
    }),
  );
}

/** `pin` for the scenarios of a file in `marbles/`. */
export const pinDrawn = (scenarios) => describe('as drawn', () => scenarios.forEach(pin));

/** `pin` for an operator with one source: [title, operator, source, output, subscription, further fields]. */
export function pinEach(rows) {
  for (const [title, operator, source, output, subscription, rest] of rows) {
    const call = (inputs) => inputs.source.pipe(operator);
    pin({ title, inputs: { source }, call, output, subscriptions: { source: subscription }, ...rest });
  }
}

/** `pin` for two inputs: [title, call, [A, B], output, [A's subscription, B's], further fields]. */
export function pinPairs(rows) {
  for (const [title, call, [A, B], output, [a, b], rest] of rows) {
    pin({
      title,
      inputs: { A, B },
      call: (inputs) => call(inputs.A, inputs.B),
      output,
      subscriptions: { A: a, B: b },
      ...rest,
    });
  }
}
