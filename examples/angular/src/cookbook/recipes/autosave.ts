import { HttpClient } from '@angular/common/http';
import {
  Component,
  computed,
  DestroyRef,
  DOCUMENT,
  inject,
  Injectable,
  signal,
} from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { batchCount, latestMap } from 'more-rxjs';
import {
  catchError,
  defer,
  EMPTY,
  filter,
  fromEvent,
  NEVER,
  retry,
  Subject,
  tap,
  throwError,
  timeout,
  timer,
} from 'rxjs';
import { describe, isTransient, PATIENCE, waitAfter } from './failures';

/** The server must refuse a version that is lower than the one it has. */
interface Edit {
  text: string;
  version: number;
}

/** It outlives the editor, so one queue has all the saves, however often the user leaves. */
@Injectable({ providedIn: 'root' })
export class Draft {
  private readonly http = inject(HttpClient);
  private readonly edits$ = new Subject<void>();
  private readonly saveNow$ = new Subject<void>();
  private readonly saved = signal<Edit | undefined>(undefined);
  private refused: Edit | undefined;

  readonly newest = signal<Edit | undefined>(undefined);
  readonly isSaved = computed(() => this.newest() === this.saved());
  readonly problem = signal<{ text: string; isFinal: boolean } | undefined>(undefined);

  constructor() {
    this.edits$
      .pipe(
        // Saves at a pause in the typing, and every five seconds without one.
        batchCount(Infinity, { maxIdle: 500, maxWait: 5000, flushOn: this.saveNow$ }),
        latestMap(() => this.save()),
        takeUntilDestroyed(),
      )
      .subscribe();

    const view = inject(DOCUMENT).defaultView;
    (view ? fromEvent(view, 'beforeunload') : NEVER)
      .pipe(
        filter(() => !this.isSaved()),
        takeUntilDestroyed(),
      )
      .subscribe((leaving) => {
        leaving.preventDefault();
        this.saveNow();
      });
    this.load();
  }

  edit(text: string): void {
    this.newest.update((last) => ({
      text,
      version: Math.max(Date.now(), last!.version + 1),
    }));
    if (this.problem()?.isFinal) this.problem.set(undefined);
    this.edits$.next();
  }

  saveNow(): void {
    this.saveNow$.next();
  }

  tryAgain(): void {
    const edit = this.newest();
    if (edit) this.edit(edit.text);
    else this.load();
    this.saveNow();
  }

  private load(): void {
    this.problem.set(undefined);
    this.http
      .get<Edit>('/api/draft')
      .pipe(timeout(PATIENCE))
      .subscribe({
        next: (edit) => {
          this.saved.set(edit);
          this.newest.set(edit);
        },
        error: (error) =>
          this.problem.set({ text: `Not loaded. ${describe(error)}`, isFinal: true }),
      });
  }

  private save() {
    // Each try sends the newest text, not the one that failed.
    return defer(() => {
      const edit = this.newest();
      if (edit === this.saved() || edit === this.refused) return EMPTY;
      return this.http.put('/api/draft', edit).pipe(
        timeout(PATIENCE),
        tap(() => {
          this.saved.set(edit);
          this.problem.set(undefined);
        }),
        catchError((error) => {
          if (isTransient(error)) {
            this.problem.set({ text: 'Not saved. Trying again…', isFinal: false });
            return throwError(() => error);
          }
          this.refused = edit;
          const refusal = { text: `Not saved. ${describe(error)}`, isFinal: true };
          this.problem.set(edit === this.newest() ? refusal : undefined);
          return EMPTY;
        }),
      );
    }).pipe(retry({ delay: (error, attempt) => timer(waitAfter(error, attempt)) }));
  }
}

@Component({
  selector: 'app-autosave',
  template: `
    @if (draft.newest(); as edit) {
      <textarea
        #box
        aria-label="Draft"
        [value]="edit.text"
        (input)="draft.edit(box.value)"
      ></textarea>
    }
    @if (draft.problem(); as problem) {
      <p role="alert">{{ problem.text }}</p>
      @if (problem.isFinal) {
        <button (click)="draft.tryAgain()">Try again</button>
      }
    } @else if (draft.newest()) {
      <p role="status">{{ draft.isSaved() ? 'Saved' : 'Saving…' }}</p>
    } @else {
      <p role="status">Loading…</p>
    }
  `,
})
export class Autosave {
  protected readonly draft = inject(Draft);

  constructor() {
    inject(DestroyRef).onDestroy(() => this.draft.saveNow());
  }
}
