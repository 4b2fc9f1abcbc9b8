import { HttpClient } from '@angular/common/http';
import { Component, computed, inject, Injectable, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { batchCount } from 'more-rxjs/batchCount';
import { latestMap } from 'more-rxjs/latestMap';
import { catchError, defer, EMPTY, finalize, retry, Subject, tap, timeout } from 'rxjs';
import * as failures from './failures';

interface Edit {
  text: string;
  /** The tab that wrote it, a colon, and a count that rises. */
  version: string;
}

/** It outlives the editor, so one queue has all the saves, however often the user leaves. */
@Injectable({ providedIn: 'root' })
export class Draft {
  private readonly http = inject(HttpClient);
  private readonly edits$ = new Subject<void>();
  private readonly saved = signal<Edit | undefined>(undefined);
  private readonly tab = crypto.randomUUID();
  private count = 0;
  private refused: Edit | undefined;

  readonly newest = signal<Edit | undefined>(undefined);
  readonly looks = signal(0);
  readonly isSaved = computed(() => this.newest() === this.saved());
  /** What the server has, if that was written elsewhere. */
  readonly theirs = signal<Edit | undefined>(undefined);
  readonly problem = signal<{ text: string; isFinal: boolean } | undefined>(undefined);

  constructor() {
    this.edits$
      .pipe(
        // Saves at a pause in the typing, and every five seconds without one.
        batchCount(Infinity, { maxIdle: 500, maxWait: 5000 }),
        latestMap(() => this.save()),
        takeUntilDestroyed(),
      )
      .subscribe();
    failures.warnBeforeLeaving(() => !this.isSaved() || !!this.theirs());
  }

  edit(text: string): void {
    this.newest.set({ text, version: `${this.tab}:${++this.count}` });
    if (this.problem()?.isFinal) this.problem.set(undefined);
    this.edits$.next();
  }

  /** Goes on from the server's edit, and writes `text` over it if that is given. */
  resolve(theirs: Edit, text?: string): void {
    for (const edit of [this.saved, this.newest]) edit.set(theirs);
    this.theirs.set(undefined);
    if (text === undefined) this.look();
    else this.edit(text);
  }

  /** Loads the draft, or checks that "Saved" still holds. */
  look(): void {
    const before = this.newest();
    if (!this.isSaved()) return;
    this.problem.set(undefined);
    this.looks.update((looks) => looks + 1);
    this.http
      .get<Edit>('/api/draft')
      .pipe(
        timeout(failures.PATIENCE),
        finalize(() => this.looks.update((looks) => looks - 1)),
      )
      .subscribe({
        next: (stored) => {
          if (this.newest() !== before || stored.version === before?.version) return;
          for (const edit of before ? [this.theirs] : [this.saved, this.newest])
            edit.set(stored);
        },
        error: (error) => {
          const text = `Not loaded. ${failures.describe(error)}`;
          if (this.newest() === before) this.problem.set({ text, isFinal: true });
        },
      });
  }

  private save() {
    // Each try sends the newest text, not the one that failed.
    return defer(() => {
      const edit = this.newest();
      if (this.isSaved() || this.theirs() || edit === this.refused) return EMPTY;
      return this.http.put('/api/draft', { ...edit, base: this.saved()?.version }).pipe(
        timeout(failures.PATIENCE),
        tap(() => {
          this.saved.set(edit);
          this.problem.set(undefined);
        }),
        catchError((error) => {
          if (failures.isTransient(error)) {
            this.problem.set({ text: 'Not saved. Trying again…', isFinal: false });
            throw error;
          }
          this.refused = edit;
          this.problem.set(undefined);
          if (error.status === 409) this.theirs.set(error.error);
          else if (edit === this.newest())
            this.problem.set({
              text: `Not saved. ${failures.describe(error)}`,
              isFinal: true,
            });
          return EMPTY;
        }),
      );
    }).pipe(retry({ delay: failures.waitIfTransient }));
  }
}

@Component({
  selector: 'app-autosave',
  host: { '(window:focus)': 'draft.look()' },
  template: `
    @let mine = draft.newest();
    @if (mine) {
      <textarea
        #box
        aria-label="Draft"
        [value]="mine.text"
        (input)="draft.edit(box.value)"
      ></textarea>
    }
    @if (draft.theirs(); as theirs) {
      <p role="alert">Not saved. The server has another text: “{{ theirs.text }}”</p>
      <button (click)="draft.resolve(theirs, mine!.text)">Keep mine</button>
      <button (click)="draft.resolve(theirs)">Use that one</button>
    } @else if (draft.problem(); as problem) {
      <p role="alert">{{ problem.text }}</p>
      @if (problem.isFinal) {
        <button (click)="draft.isSaved() ? draft.look() : draft.edit(mine!.text)">
          Try again
        </button>
      }
    } @else {
      <p role="status">
        {{ !draft.isSaved() ? 'Saving…' : draft.looks() ? 'Loading…' : 'Saved' }}
      </p>
    }
  `,
})
export class Autosave {
  protected readonly draft = inject(Draft);

  constructor() {
    this.draft.look();
  }
}
