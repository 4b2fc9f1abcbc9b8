import type { Observable } from 'rxjs';
import type { RigSettings, Tools } from './rig';

export type Streams = Record<string, Observable<unknown>>;

/**
 * A call, with what must come of it. In marbles a digit is that number, a letter is its entry in `values`, or else
 * the input of that name, or else itself. One character is one millisecond.
 */
export interface Scenario extends RigSettings {
  title: string;
  /** Marbles by name. An input is cold, so its time starts at its subscription, unless it is listed in `hot`. */
  inputs: Record<string, string>;
  hot?: string[];
  /** The inputs whose values only say when, and are not meant to come out. */
  signals?: string[];
  values?: Record<string, unknown>;
  /** The values to mark as out of order. */
  late?: unknown[];
  /** Returns the output, or several by name. Its body is the drawing's label. */
  call(inputs: Streams, tools: Tools): Observable<unknown> | Streams;
  output: string | Record<string, string>;
  /** The Observables that the output emits, by their letter. Their time starts when they are emitted. */
  inner?: Record<string, string>;
  /** What `#` stands for in the output, if it is not an input's error. */
  error?: unknown;
  /** When each output is subscribed (`^`) and unsubscribed (`!`). By default from the start, and never. */
  observed?: string | Record<string, string>;
  /** When each input must be subscribed and released. */
  subscriptions: Record<string, string | string[]>;
  /** When a consumer must be full, and when each `write` must run, from `^` to `!`. */
  full?: string[];
  busy?: string[];
}

type Create<S> = (marbles: string, values: Record<string, unknown>) => S;

/** The only output of a scenario is called `output`. */
export function byName<T>(
  value: T | Record<string, T>,
  isSingle: (value: unknown) => boolean,
): Record<string, T> {
  return isSingle(value) ? { output: value as T } : (value as Record<string, T>);
}

/** Creates a scenario's inputs, and the meaning of each character in its marbles. */
export function createInputs<S>(
  scenario: Pick<Scenario, 'inputs' | 'hot' | 'values'>,
  cold: Create<S>,
  hot: Create<S>,
): { inputs: Record<string, S>; values: Record<string, unknown> } {
  const values: Record<string, unknown> = {};
  for (const letter of 'abcdefghijklmnopqrstuvwxyz') values[letter] = letter;
  for (let digit = 0; digit < 10; digit++) values[digit] = digit;
  Object.assign(values, scenario.values);

  const inputs: Record<string, S> = {};
  // Last first, because an outer stream is listed before the inputs that it emits.
  for (const [name, marbles] of Object.entries(scenario.inputs).reverse()) {
    values[name] = inputs[name] = (scenario.hot?.includes(name) ? hot : cold)(marbles, values);
  }
  return { inputs, values };
}
