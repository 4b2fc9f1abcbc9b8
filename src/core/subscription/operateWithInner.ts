import { Observable, type OperatorFunction, type Subscriber, Subscription } from 'rxjs';
import { type BufferOptions, pushBackLimit } from '../errors/bufferLimit';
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
 * Like `operate`, for an operator that has one inner stream open at a time. `expose` turns a subject into that stream,
 * which an error calls `name`. Its subscribers keep the source subscribed, and it fails if the source is unsubscribed
 * before it has ended.
 */
export function operateWithInner<T, R>(
  operator: string,
  options: BufferOptions,
  createRule: (
    output: Subscriber<R>,
    expose: (subject: InnerSubject<T>, name: string) => Observable<T>,
  ) => RuleWithInner<T>,
): OperatorFunction<T, R> {
  return (source) =>
    new Observable<R>((output) => {
      const lifetime = new Subscription();
      const retain = refCount(lifetime);
      const rule = createRule(
        output,
        (subject, name) =>
          new Observable<T>((subscriber) => {
            if (isTooLateFor(subject)) throw subscribedAgain(operator, name);
            retain(subscriber);
            subject.attach(subscriber);
          }),
      );
      retain(output);
      lifetime.add(() =>
        rule
          .openInner()
          ?.end({ error: new Error(`${operator}: cut short, because the source was unsubscribed`) }),
      );
      runRule(source, lifetime, pushBackLimit(operator, options), () => rule);
    });
}
