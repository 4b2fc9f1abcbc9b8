import type { Stretch } from './rig';

export interface Mark {
  frame: number;
  kind: 'value' | 'complete' | 'error';
  /** A value's text, or an error's name. */
  label: string;
  /** The value or the error itself. */
  value?: unknown;
  /**
   * What became of an input's value: the frame in which it came out, `held` if it is still buffered when the run is
   * over, or `dropped`. Whatever was not delivered, an ending too, is `unheard`.
   */
  fate?: number | 'held' | 'dropped' | 'unheard';
  /** The operator took it to be out of order. */
  isLate?: boolean;
}

export interface Lane {
  name: string;
  marks: Mark[];
  /** When it was subscribed, and until when. `undefined` if it never was. */
  span?: [from: number, to: number];
}

/** A line that shows when a pause lasts, a consumer is full, or one worker is busy. */
export interface Gauge {
  name: string;
  state: 'true' | 'full' | 'busy';
  stretches: (Stretch & { label: string })[];
}

/** What happened in a run. */
export interface Trace {
  inputs: Lane[];
  gauges: Gauge[];
  outputs: Lane[];
}

/** The values of some lanes, in the order of time. */
export const valuesOf = (lanes: Lane[]): Mark[] =>
  lanes
    .flatMap(({ marks }) => marks.filter(({ kind }) => kind === 'value'))
    .sort((a, b) => a.frame - b.frame);
