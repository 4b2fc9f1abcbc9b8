import { startWithHistory } from 'more-rxjs/startWithHistory';
import {
  BehaviorSubject,
  concatWith,
  defer,
  first,
  mergeAll,
  type Observable,
  retry,
  share,
  switchMap,
  tap,
  throwError,
} from 'rxjs';
import { webSocket } from 'rxjs/webSocket';

type Message = { id: number };

export function messagesAt(
  url: string,
  fetchAfter: (id: number) => Observable<Message[]>,
) {
  const isOpen$ = new BehaviorSubject(false);
  const closed = () => isOpen$.next(false);
  const socket$ = webSocket<Message>({
    url,
    openObserver: { next: () => isOpen$.next(true) },
  }).pipe(tap({ error: closed, complete: closed, unsubscribe: closed }), share());

  return defer(() => {
    let lastId = 0;
    const history$ = isOpen$.pipe(
      first(Boolean),
      switchMap(() => fetchAfter(lastId)),
      mergeAll(),
    );
    return socket$.pipe(
      startWithHistory(history$, { key: (message) => message.id }),
      tap((message) => (lastId = message.id)),
      concatWith(throwError(() => new Error('The server closed the socket'))),
      retry({ delay: 1000 }),
    );
  });
}
