import { isObservable, type Observable, type Subscription } from 'rxjs';
import type { Expectation } from '../arguments/check';

/** Lets a slow consumer hold up its source. Hand the same one to both ends of a pipeline. */
export interface Valve {
  /** Keeps it closed until the result is unsubscribed. Any number may do so at once; it is open when none does. */
  close(): Subscription;
  readonly isOpen: boolean;
  /** Its state at once, and then each change, in order. It never ends. */
  readonly open$: Observable<boolean>;
}

export interface ValveOptions {
  /** A source emits nothing while this is closed, and a sink closes it while it can take no more. */
  valve?: Valve;
}

export const aValve: Expectation = {
  text: 'the result of createValve',
  hasType: (value) => isObservable((value as Valve | null)?.open$),
};

/** The advice of a sink that is given more than it may buffer. */
export const USE_A_VALVE = '; to hold up the source instead, give both ends the same valve option';
