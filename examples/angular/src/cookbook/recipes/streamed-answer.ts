import { HttpErrorResponse } from '@angular/common/http';
import { Component, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { pull } from 'more-rxjs/pull';
import { readLines } from 'more-rxjs/readLines';
import {
  catchError,
  concatWith,
  EMPTY,
  exhaustMap,
  filter,
  map,
  type Observable,
  Subject,
  switchMap,
  takeUntil,
  takeWhile,
  tap,
  throwError,
  timeout,
} from 'rxjs';
import { fromFetch } from 'rxjs/fetch';
import { describe, PATIENCE } from './failures';

async function refusalIn(response: Response): Promise<never> {
  const error = await response.json().catch(() => null);
  throw new HttpErrorResponse({ status: response.status, error });
}

/** The server sends a line of JSON for each piece, `{ "text": "…" }`, and then `{ "done": true }`. */
function piecesOf(question: string): Observable<string> {
  const cutShort$ = throwError(() => new Error('It was cut short.'));
  const init = { method: 'POST', body: JSON.stringify({ question }) };
  return fromFetch('/api/answer', init).pipe(
    switchMap((response) => {
      if (!response.ok) return refusalIn(response);
      // pull closes the connection when it is unsubscribed, even a quiet one.
      return pull(readLines(response.body!)).pipe(
        filter((line) => line !== ''),
        map((line): { text: string; done?: true } => JSON.parse(line)),
        // A broken connection, half a last line, or an end with no "done".
        catchError(() => cutShort$),
        concatWith(cutShort$),
      );
    }),
    timeout({ each: PATIENCE }),
    takeWhile((piece) => !piece.done),
    map((piece) => piece.text),
  );
}

@Component({
  selector: 'app-streamed-answer',
  template: `
    @let isBusy = state() === 'Answering…';
    <form (submit)="$event.preventDefault(); asked$.next(question.value)">
      <input #question aria-label="Question" value="Why do streams need backpressure?" />
      <button [disabled]="isBusy">Ask</button>
      <button
        type="button"
        [disabled]="!isBusy"
        (click)="state.set('Stopped'); stop$.next()"
      >
        Stop
      </button>
    </form>
    <p style="white-space: pre-wrap">{{ answer() }}</p>
    @if (problem()) {
      <p role="alert">The answer is not complete. {{ problem() }}</p>
    } @else {
      <p role="status">{{ state() }}</p>
    }
  `,
})
export class StreamedAnswer {
  protected readonly asked$ = new Subject<string>();
  protected readonly stop$ = new Subject<void>();
  protected readonly answer = signal('');
  protected readonly state = signal<'' | 'Answering…' | 'Stopped' | 'Done'>('');
  protected readonly problem = signal('');

  constructor() {
    this.asked$
      .pipe(
        exhaustMap((question) => this.ask(question)),
        takeUntilDestroyed(),
      )
      .subscribe((piece) => this.answer.update((answer) => answer + piece));
  }

  private ask(question: string): Observable<string> {
    this.answer.set('');
    this.problem.set('');
    this.state.set('Answering…');
    return piecesOf(question).pipe(
      tap({ complete: () => this.state.set('Done') }),
      catchError((error) => {
        this.state.set('');
        this.problem.set(describe(error));
        return EMPTY;
      }),
      // After the splitting, which would emit half a line if its source completed.
      takeUntil(this.stop$),
    );
  }
}
