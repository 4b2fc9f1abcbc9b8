import { isObservable, type Observable, type Subscription } from 'rxjs';
import type { Expectation } from '../arguments/check';
import { BufferLimitError } from '../errors/errors';
import type { Limit } from '../flow/limit';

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

/** The error of a sink that is given more than it may hold. */
export function sinkOverflow(operator: string, { max }: Limit, waitingFor: string): BufferLimitError {
  const advice = '; to hold up the source instead, give both ends the same valve option';
  return new BufferLimitError(operator, max, waitingFor, 'maxBuffer', advice);
}

/** Returns a sink's switch for its own hold on a valve. */
export function createValveSwitch(valve: Valve | undefined): (closed: boolean) => void {
  let isClosed = false;
  let hold: Subscription | undefined;

  const close = (): void => {
    const taken = valve!.close();
    // Those who heard it close may have come back here, and switched it again.
    if (isClosed && !hold) hold = taken;
    else taken.unsubscribe();
  };

  const open = (): void => {
    const given = hold;
    hold = undefined;
    given?.unsubscribe();
  };

  return (closed) => {
    if (!valve || closed === isClosed) return;
    isClosed = closed;
    if (closed) close();
    else open();
  };
}
