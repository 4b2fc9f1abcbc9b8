import { HttpClient } from '@angular/common/http';
import { Component, inject, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { latestMap } from 'more-rxjs';
import { retry, Subject, tap } from 'rxjs';

@Component({
  selector: 'app-autosave',
  template: `
    <textarea #box aria-label="Draft" (input)="edits$.next(box.value)"></textarea>
    <p role="status">{{ status() }}</p>
  `,
})
export class Autosave {
  private readonly http = inject(HttpClient);
  protected readonly edits$ = new Subject<string>();
  protected readonly status = signal('');

  constructor() {
    const save = (text: string) => {
      this.status.set('Saving…');
      return this.http
        .put('/api/draft', { text })
        .pipe(
          tap({ error: () => this.status.set('Not saved. Trying again…') }),
          retry({ delay: 2000 }),
        );
    };
    this.edits$
      .pipe(takeUntilDestroyed(), latestMap(save))
      .subscribe(() => this.status.set('Saved'));
  }
}
