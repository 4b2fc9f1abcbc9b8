import { OutOfOrderError } from 'more-rxjs';
import { draw } from '../../diagrams/draw';
import { markLate } from '../../diagrams/fates';
import { narrate } from '../../diagrams/narrate';
import { record, type Runnable } from '../../diagrams/record';
import { type Trace, valuesOf } from '../../diagrams/trace';
import type { Choice } from './catalog';
import type { Tests } from './dialects';
import { makeDistinct, unwrap } from './distinct';
import { codeOf, type Faults, type Form, readForm, type Setup } from './form';
import { between } from './marbles';
import { writeTests } from './writeTests';

export interface Outcome {
  faults: Faults;
  drawing?: { svg: string; alt: string; error?: string };
  tests?: Tests;
}

/** With these, an operator that has them emits all that it holds when its inputs complete. */
const DRAINING = { flushOnComplete: true, stopOnShortest: false, outOfOrder: 'emit' };

/** A callback, or a list that has some, as one that gets the values that were typed. */
function unwrapping(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(unwrapping);
  return typeof value === 'function' ? (...args: unknown[]) => value(...args.map(unwrap)) : value;
}

/** The call of a setup, with some options `changed`. */
function callOf({ entry, args, options }: Setup, changed: Record<string, unknown> = {}): Runnable['call'] {
  return (streams, tools) => {
    const valueOf = ({ value, tool, code, isInput }: Choice): unknown =>
      tool ? tools[tool] : isInput ? streams[code] : unwrapping(value);
    const given = Object.entries(options).map(([name, choice]) => [name, valueOf(choice)]);
    const all = { ...Object.fromEntries(given), ...changed };
    const list = [...args.map(valueOf), ...(Object.keys(all).length > 0 ? [all] : [])];
    return entry.call(streams, list as never[], tools);
  };
}

/** The names of the inputs, in the order in which the library's errors count them. */
const countedInputs = ({ inputs }: Setup): string[] =>
  'outer' in inputs ? (inputs.outer.match(/[A-Z]/g) ?? []) : Object.keys(inputs);

const failureIn = ({ outputs }: Trace): unknown =>
  outputs.flatMap(({ marks }) => marks).find(({ value }) => value instanceof Error)?.value;

/** The values that the operator takes to be out of order. Where it can be asked, it is. */
function lateValues(setup: Setup, runnable: Runnable, trace: Trace): unknown[] {
  const failure = failureIn(trace);
  if (setup.entry.fields.some(({ name }) => name === 'outOfOrder')) {
    const late: unknown[] = [];
    const outOfOrder = (value: unknown): void => void late.push(value);
    record({ ...runnable, call: callOf(setup, { outOfOrder }), drainingCall: runnable.call });
    return failure instanceof OutOfOrderError ? late.slice(0, 1) : late;
  }
  if (!(failure instanceof OutOfOrderError)) return [];
  const lane = trace.inputs.filter(({ name }) => name === countedInputs(setup)[failure.inputIndex]);
  const values = valuesOf(lane).map(({ value }) => value);
  const after = values.slice(values.map(unwrap).indexOf(failure.previousKey));
  return [after.find((value) => unwrap(value) === failure.key)];
}

function outcomeOf(setup: Setup): Outcome {
  const { entry, settings } = setup;
  const { restore, ...distinct } = makeDistinct(setup.inputs, entry.chunks);
  const draining = Object.entries(DRAINING).filter(([option, wanted]) =>
    entry.fields.some(
      ({ name, choices }) => name === option && choices!.some(({ value }) => value === wanted),
    ),
  );
  const runnable: Runnable = {
    ...distinct,
    signals: [...(entry.signals ?? []), ...(entry.triggers ?? [])],
    leavesAt: settings.unsubscribe,
    paused: settings.pauseAt === undefined ? undefined : between(settings.pauseAt, settings.resumeAt),
    writes: [settings.writeTakes ?? 1],
    call: callOf(setup),
    drainingCall: callOf(setup, Object.fromEntries(draining)),
  };
  const trace = record(runnable);
  markLate(trace.inputs, lateValues(setup, runnable, trace));
  const error = failureIn(trace)
    ?.toString()
    .replace(/(?<=input )\d+/g, (index) => countedInputs(setup)[Number(index)]);
  const svg = restore(draw(trace, codeOf(setup)));
  return {
    faults: {},
    drawing: { svg, alt: restore(narrate(trace)), error },
    tests: writeTests(setup, trace),
  };
}

/** Runs the real operator as the form says, draws what happened, and writes the tests for it. */
export function evaluate(form: Form): Outcome {
  const { faults, setup } = readForm(form);
  if (!setup) return { faults };
  try {
    return outcomeOf(setup);
  } catch (error) {
    // A message of the library starts with the operator, and then the argument that it is about.
    const { message } = error as Error;
    const [, name] = /^\w+: (\w+)/.exec(message) ?? [];
    return { faults: { [Object.hasOwn(form, name) ? name : 'operator']: message } };
  }
}
