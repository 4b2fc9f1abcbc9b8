import { noop, Subscription } from 'rxjs';
import { type Countdown, type StartCountdown, steadily } from '../flow/countdown';
import type { Port } from './port';
import type { Valve } from './valve';

/** Countdowns that are started again after a pause, with what remained of them. One listener serves them all. */
function pausedBy(
  { isOpen, onChange }: Pick<Port, 'isOpen' | 'onChange'>,
  start: StartCountdown,
): StartCountdown {
  const updates = new Set<() => void>();
  onChange(() => updates.forEach((update) => update()));
  return (job, delay) => {
    let running: Countdown | undefined;
    const remainder = (): number => running?.remainder() ?? delay;
    const pause = (): void => {
      delay = remainder();
      running?.cancel();
      running = undefined;
    };
    const update = (): void => {
      if (isOpen()) running ??= start(job, delay);
      else pause();
    };
    updates.add(update);
    update();
    return {
      remainder,
      cancel(): void {
        updates.delete(update);
        pause();
      },
    };
  };
}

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
    pausable: (startTimer, scheduler) =>
      pausedBy({ isOpen, onChange: listen }, steadily(startTimer, scheduler)),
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
