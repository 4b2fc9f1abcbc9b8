import { noop, Subscription } from 'rxjs';
import type { Port } from './port';
import type { Valve } from './valve';

/** A port on a user's own implementation of `Valve`. That tells no holds apart, so all of them count. */
export function connectPlainly(valve: Valve): Port {
  const listeners = new Subscription();
  let isHolding = false;
  let hold: Subscription | undefined;

  const isOpen = (): boolean => valve.isOpen;
  const listen = (listener: () => void): void => listeners.add(valve.open$.subscribe(listener));

  const close = (): void => {
    const taken = valve.close();
    // Those who heard it close may have come back here, and switched it again.
    if (isHolding && !hold) hold = taken;
    else taken.unsubscribe();
  };

  const open = (): void => {
    const given = hold;
    hold = undefined;
    given?.unsubscribe();
  };

  const setHolding = (wanted: boolean): void => {
    if (wanted === isHolding) return;
    isHolding = wanted;
    if (wanted) close();
    else open();
  };

  return {
    isOpen,
    mayEmit: isOpen,
    onTurn: listen,
    onChange: listen,
    setHolding,
    subscribing: (job, argument) => job(argument!),
    emitting: (job, argument) => job(argument!),
    received: noop,
    disconnect(): void {
      listeners.unsubscribe();
      setHolding(false);
    },
  };
}
