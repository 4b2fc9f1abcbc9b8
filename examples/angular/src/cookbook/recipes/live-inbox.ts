import { HttpClient } from '@angular/common/http';
import { afterNextRender, Component, DestroyRef, inject, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { startWithHistory } from 'more-rxjs/startWithHistory';
import {
  concatAll,
  defer,
  finalize,
  first,
  repeat,
  retry,
  Subject,
  switchMap,
  tap,
  timeout,
} from 'rxjs';
import { webSocket } from 'rxjs/webSocket';
import { describe, PATIENCE } from './failures';

type Message = { id: number; text: string };

@Component({
  selector: 'app-live-inbox',
  template: `
    @for (message of messages(); track message.id) {
      <p>{{ message.text }}</p>
    }
    @if (problem()) {
      <p role="alert">Not loaded. {{ problem() }}</p>
      <button (click)="problem.set(''); tryAgain$.next()">Try again</button>
    } @else {
      <p role="status">{{ isLive() ? 'Up to date' : 'Connecting…' }}</p>
    }
  `,
})
export class LiveInbox {
  private readonly http = inject(HttpClient);
  protected readonly messages = signal<Message[]>([]);
  protected readonly isLive = signal(false);
  protected readonly problem = signal('');
  protected readonly tryAgain$ = new Subject<void>();

  constructor() {
    const messages$ = defer(() => this.connect()).pipe(
      retry({ delay: 1000 }),
      repeat({ delay: 1000 }),
      takeUntilDestroyed(inject(DestroyRef)),
    );
    afterNextRender(() =>
      messages$.subscribe((message) => this.messages.update((all) => [...all, message])),
    );
  }

  /** One connection, and a history of what was missed before it. */
  private connect() {
    const opened$ = new Subject<Event>();
    const url = `${location.origin.replace('http', 'ws')}/api/inbox`;
    const history$ = opened$.pipe(
      // A socket hears nothing until it is open, so an earlier history would leave a gap.
      first(),
      switchMap(() => this.fetchAfter(this.messages().at(-1)?.id ?? 0)),
      tap(() => this.isLive.set(true)),
      concatAll(),
    );
    return webSocket<Message>({ url, openObserver: opened$ }).pipe(
      startWithHistory(history$, { key: (message) => message.id }),
      finalize(() => {
        this.isLive.set(false);
        this.problem.set('');
      }),
    );
  }

  /** A failure waits for the button. The socket's messages are buffered meanwhile. */
  private fetchAfter(after: number) {
    const delay = (error: unknown) => {
      this.problem.set(describe(error));
      return this.tryAgain$;
    };
    return this.http
      .get<Message[]>('/api/inbox', { params: { after } })
      .pipe(timeout(PATIENCE), retry({ delay }));
  }
}
