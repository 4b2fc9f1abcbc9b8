import { Observable, type OperatorFunction, type Subscriber, Subscription } from 'rxjs';
import { type BufferOptions, pushBackLimit } from '../errors/bufferLimit';
import { FanOut } from '../flow/fanOut';
import type { StageState } from '../flow/port';
import { type InnerSubject, refCount } from './innerSubject';
import { type Rule, runRule } from './runRule';

export interface RuleWithInner<T> extends Rule<T> {
  /** The subject of the inner stream that has not ended, if there is one. */
  openInner(): InnerSubject<T> | undefined;
}

/** A further subscriber would take a part of the stream for the whole. After a failure it gets that error instead. */
function isTooLateFor<T>({ hasSent, hasSentEnding, ending }: InnerSubject<T>): boolean {
  return hasSentEnding ? ending === 'complete' : hasSent;
}

const subscribedAgain = (operator: string, name: string): Error =>
  new TypeError(
    `${operator}: ${name} was subscribed again, too late to get all its values; to read it more than once, use shareReplay`,
  );

/**
 * Like `operate`, for an operator that has one inner stream open at a time. `expose` turns a subject into that stream.
 * Its subscribers keep the source subscribed, and it fails if the source is unsubscribed before it has ended.
 *
 * An inner stream with a name is a part of the source that each subscriber must get whole. One without is the source
 * itself, shared as by `connect`.
 */
export function operateWithInner<T, R>(
  operator: string,
  options: BufferOptions,
  innerName: string | undefined,
  createRule: (
    output: Subscriber<R>,
    expose: (subject: InnerSubject<T>) => Observable<T>,
  ) => RuleWithInner<T>,
): OperatorFunction<T, R> {
  return (source) =>
    new Observable<R>((output) => {
      let rule: RuleWithInner<T> | undefined = undefined;
      const inspect = (): StageState => ({ buffered: rule?.openInner()?.kept.size ?? 0 });
      const fanOut = new FanOut(output, { name: operator, inspect }, !innerName);
      const lifetime = new Subscription();
      const retain = refCount(lifetime);
      const expose = (subject: InnerSubject<T>): Observable<T> =>
        new Observable<T>((subscriber) => {
          if (innerName && isTooLateFor(subject)) throw subscribedAgain(operator, innerName);
          retain(subscriber);
          if (subject.ending) subject.attach(subscriber);
          else fanOut.addBranch(subscriber, () => subject.attach(subscriber));
        });

      retain(output);
      rule = createRule(output, expose);
      lifetime.add(() =>
        rule
          .openInner()
          ?.end({ error: new Error(`${operator}: cut short, because the source was unsubscribed`) }),
      );
      runRule(source, lifetime, fanOut, pushBackLimit(operator, options), () => rule);
      lifetime.add(() => fanOut.close());
    });
}
